/** A digest of the sources, set by the bundler. Caches written by another build are dropped. */
declare const BUILD_ID: string;
declare const VERSION: string;
