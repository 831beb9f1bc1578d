/** A Vitest reporter that names each skipped test. With REQUIRE_ALL_TESTS=1, a skipped test fails the run. */
export const skippedTests = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const isRequired = process.env.REQUIRE_ALL_TESTS === '1';
    // A filter by name skips tests too, and nobody needs a list of those.
    const named = skipped.filter(({ name }) => isRequired || name.includes('(needs '));
    for (const { fullName } of named) console.error(`${isRequired ? 'Must not be skipped' : 'Skipped'}: ${fullName}`);
    if (isRequired && named.length > 0) process.exitCode = 1;
  },
};
