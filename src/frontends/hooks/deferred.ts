// What hooks need only now and then. The build keeps it out of their bundles, so that they have less to compile.

export { recordMemoryChanges } from '../../features/memory/versions/record-changes.ts';
export { keepApprovedPlan } from '../../features/plans/approved-plans.ts';
export { offerSuggestions } from '../../features/sessions/suggestion-offer.ts';
export { buildCautionIndex } from '../../protocols/knowledge/caution-index.ts';
export { tidyUp } from './tidy-up.ts';
