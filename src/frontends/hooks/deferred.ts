// What hooks need only now and then. It is a bundle of its own, so that the frequent hooks have less to compile.
export { buildCautionIndex } from '../../features/knowledge/caution-index.ts';
export { tidyUp } from './tidy-up.ts';
