export const API_ROOT = "/api/v1";

/**
 * Where each operation is served, under its name in lib/server/operations.ts. A field in braces comes from the path.
 * The others come from the query of a GET, a DELETE or a request whose body is a file, and otherwise from a JSON body.
 */
export const ENDPOINTS = {
  listStations: "GET /stations",
  createStation: "POST /stations",
  updateStation: "PUT /stations/{id}",
  deleteStation: "DELETE /stations/{id}",
  mergeStation: "POST /stations/{id}/merge",

  listRoutes: "GET /routes",
  createRoute: "POST /routes",
  readPastedStops: "POST /pasted-stops",
  getRoute: "GET /routes/{id}",
  updateRoute: "PUT /routes/{id}",
  deleteRoute: "DELETE /routes/{id}",

  listTrains: "GET /trains",
  createTrain: "POST /trains",
  getTrain: "GET /trains/{id}",
  updateTrain: "PUT /trains/{id}",
  deleteTrain: "DELETE /trains/{id}",
  listDeleted: "GET /deleted",
  restoreDeleted: "POST /deleted/{id}/restore",
  getDemandOverTime: "GET /trains/{trainId}/history",
  getDemand: "GET /trains/{trainId}/demand",
  saveDemand: "PUT /trains/{trainId}/demand",
  getFares: "GET /trains/{trainId}/fares",
  saveFares: "PUT /trains/{trainId}/fares",
  getBuckets: "GET /trains/{trainId}/buckets",
  saveBuckets: "PUT /trains/{trainId}/buckets",

  getBookings: "GET /trains/{trainId}/bookings",
  saveBookingTotals: "PUT /bookings/totals",
  addBookingEvents: "POST /bookings/events",
  listRejectedBookings: "GET /bookings/rejected",
  discardRejectedBookings: "DELETE /bookings/rejected/{id}",
  controlDepartures: "POST /control",

  getForecast: "GET /trains/{trainId}/forecast",
  createAdjustment: "POST /trains/{trainId}/adjustments",
  deleteAdjustment: "DELETE /adjustments/{id}",
  saveBorrowing: "PUT /trains/{trainId}/borrowing",
  listEvents: "GET /events",
  createEvent: "POST /events",
  updateEvent: "PUT /events/{id}",
  deleteEvent: "DELETE /events/{id}",
  listCountries: "GET /holidays/countries",
  addHolidays: "POST /holidays",

  readCounts: "POST /trains/{trainId}/counts",
  saveCurrentQuotas: "PUT /trains/{trainId}/current-quotas",

  uploadFile: "POST /uploads",
  startPreview: "POST /uploads/{upload}/preview",
  downloadProblems: "GET /uploads/{upload}/problems",
  downloadTemplate: "GET /templates/{kind}",
  startImport: "POST /imports",
  listImports: "GET /imports",
  undoImport: "DELETE /imports/{id}",
  getExamples: "GET /examples",
  loadExamples: "POST /examples",

  compare: "POST /compare",
  findTrainToCompare: "GET /compare/train",
  listClassPressures: "GET /compare/classes",
  tryExtraCoach: "POST /compare/extra-coach",
  listSavedRules: "GET /saved-rules",
  saveRule: "PUT /saved-rules",
  deleteSavedRule: "DELETE /saved-rules",

  getPolicy: "GET /trains/{trainId}/policy",
  savePolicy: "PUT /trains/{trainId}/policy",
  deletePolicy: "DELETE /trains/{trainId}/policy",
  saveBookingCurve: "PUT /trains/{trainId}/booking-curve",
  simulateSales: "POST /compare/sales",
  startBacktest: "POST /backtests",
  getBacktest: "GET /backtests/{id}",
  listBacktests: "GET /backtests",
  deleteBacktest: "DELETE /backtests/{id}",
  applyRecommendations: "POST /backtests/{id}/apply",

  listPlans: "GET /plans",
  createPlan: "POST /plans",
  getPlan: "GET /plans/{id}",
  updatePlan: "PUT /plans/{id}",
  deletePlan: "DELETE /plans/{id}",
  getPlanDifference: "GET /plans/{id}/difference",
  getSeatChart: "GET /plans/{id}/seats",
  publishPlan: "POST /plans/{id}/publish",

  withdrawPlan: "POST /plans/{id}/withdraw",
  listDateLimits: "GET /date-limits",
  saveDateLimits: "PUT /trains/{trainId}/date-limits",
  listPublications: "GET /publications",

  getToday: "GET /today",
  setAside: "POST /today/set-aside",
  getDeparture: "GET /trains/{trainId}/departure",
  getResults: "GET /results",
  getNetwork: "GET /network",
  listNetworkRows: "GET /network/rows",
  listServing: "GET /network/departures",
  getStretch: "GET /network/stretch",
  getStationReport: "GET /network/stations/{id}",
  refreshNetwork: "POST /network/refresh",
  search: "GET /search",
  getFleet: "GET /fleet",
  refreshFleet: "POST /fleet/refresh",
  listRuns: "GET /runs",
  startRun: "POST /runs",
  getRun: "GET /runs/{id}",
  getRunTrains: "GET /runs/{id}/trains",
  deleteRun: "DELETE /runs/{id}",
  publishRun: "POST /runs/{id}/publish",
  rollBackRun: "POST /runs/{id}/roll-back",
  listSchedules: "GET /schedules",
  createSchedule: "POST /schedules",
  updateSchedule: "PUT /schedules/{id}",
  pauseSchedule: "PUT /schedules/{id}/pause",
  runScheduleNow: "POST /schedules/{id}/run",
  deleteSchedule: "DELETE /schedules/{id}",

  exportComparison: "GET /exports/comparison",
  exportPlans: "GET /exports/plans",
  listPresets: "GET /export-presets",
  savePreset: "PUT /export-presets",
  deletePreset: "DELETE /export-presets",

  getJob: "GET /jobs/{id}",
  cancelJob: "POST /jobs/{id}/cancel",

  solveProblems: "POST /solve",

  getSession: "GET /session",
  signIn: "POST /session",
  signOut: "DELETE /session",
  startSingleSignOn: "POST /session/single-sign-on",
  acceptInvitation: "POST /session/invitation",
  changePassword: "PUT /session/password",
  listUsers: "GET /users",
  createUser: "POST /users",
  changeRole: "PUT /users/{id}/role",
  resetPassword: "POST /users/{id}/password",
  deleteUser: "DELETE /users/{id}",
  listKeys: "GET /keys",
  createKey: "POST /keys",
  revokeKey: "DELETE /keys/{id}",
  setSecondPerson: "PUT /settings/second-person",
  getClock: "GET /settings/time-zone",
  setTimeZone: "PUT /settings/time-zone",
  getCurrency: "GET /settings/currency",
  setCurrency: "PUT /settings/currency",
  getStorage: "GET /storage",
  setRetention: "PUT /settings/retention",
  prune: "POST /prune",
  listAudit: "GET /audit",
} as const;

export type EndpointName = keyof typeof ENDPOINTS;

export interface Endpoint {
  name: EndpointName;
  method: string;
  path: string;
  pathFields: string[];
}

export function endpointOf(name: EndpointName): Endpoint {
  const [method, path] = ENDPOINTS[name].split(" ") as [string, string];
  return { name, method, path, pathFields: [...path.matchAll(/\{(\w+)\}/g)].map(([, field]) => field!) };
}

export const ALL_ENDPOINTS = (Object.keys(ENDPOINTS) as EndpointName[]).map(endpointOf);

export function takesQuery(method: string): boolean {
  return method === "GET" || method === "DELETE";
}
