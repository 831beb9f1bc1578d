// Node has a compile cache from version 22, so the tight budgets are for Node 24 and the loose ones for Node 20.
const byVersion = (node24, node20) => (Number.parseInt(process.versions.node, 10) >= 22 ? node24 : node20);

export const BUDGETS = {
  // Ratios to `node -e 0`.
  warmStart: byVersion(2, 3),
  coldStart: byVersion(3.5, 5.5),
  beforeEdit: byVersion(1.35, 1.6),
  closingHook: byVersion(3, 4),
  command: byVersion(4.5, 6.5),
  sessionSearch: byVersion(6, 8),

  // Ratios to the time in the usual workspace.
  tenTimesWarm: 1.7,
  tenTimesCold: 10,

  startMegabytes: 80,
};
