// npm runs this after an install in a clone, before a pack, and in its temporary clone for an install from git.
const { npm_config_global: isGlobal, npm_config_install_links: copies, npm_config_location: location } = process.env;
const isTemporaryClone = /[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(process.cwd());

// npm would link the command to this clone, delete the clone, and report success.
if (isTemporaryClone && (isGlobal === 'true' || location === 'global') && copies !== 'true') {
  console.error(
    'A global install from git needs one more flag. Run: npm install -g --install-links --allow-git=all git+URL',
  );
  process.exit(1);
}
await import('./ensure-built.mjs');
