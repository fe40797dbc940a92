export {
  applyRecommendations,
  deleteBacktest,
  getBacktest,
  listBacktests,
  startBacktest,
} from "./backtests/backtest-operations";
export { acceptInvitation } from "./access/invitations";
export { createKey, listKeys, revokeKey } from "./access/key-operations";
export { getStorage } from "./upkeep/get-storage";
export { prune } from "./upkeep/prune";
export { setRetention } from "./upkeep/retention";
export { listAudit } from "./access/list-audit";
export { setSecondPerson } from "./access/second-person";
export { changePassword, getSession, signIn, signOut, startSingleSignOn } from "./access/session-operations";
export { changeRole, createUser, deleteUser, listUsers, resetPassword } from "./access/user-operations";
export { compare, tryExtraCoach } from "./compare/compare";
export { saveCurrentQuotas } from "./compare/current-quotas";
export { readCounts } from "./compare/read-counts";
export { deleteSavedRule, listSavedRules, saveRule } from "./compare/saved-rules";
export { exportComparison } from "./exports/export-comparison";
export { exportPlans } from "./exports/export-plans";
export { deletePreset, listPresets, savePreset } from "./exports/presets";
export { createPlan, deletePlan, updatePlan } from "./plans/edit-plan";
export { getPlan } from "./plans/get-plan";
export { getSeatChart } from "./plans/get-seat-chart";
export { listPlans } from "./plans/list-plans";
export { getPlanDifference } from "./plans/plan-difference";
export { publishPlan, withdrawPlan } from "./plans/publish-plan";
export { deletePolicy, getPolicy, saveBookingCurve, savePolicy } from "./policies/policy-operations";
export { simulateSales } from "./compare/simulate-sales";
export { findTrainToCompare, listClassPressures } from "./compare/where-to-open";
export { getDemand, getDemandOverTime } from "./demand/demand-operations";
export { saveBuckets } from "./typed-figures/save-buckets";
export { saveDemand } from "./typed-figures/save-demand";
export { saveFares } from "./typed-figures/save-fares";
export { getExamples, loadExamples } from "./examples/load-examples";
export { getFares } from "./fares/fare-operations";
export { getBuckets } from "./buckets/bucket-operations";
export { createAdjustment, deleteAdjustment } from "./forecasts/adjustment-operations";
export { createEvent, deleteEvent, listEvents, updateEvent } from "./forecasts/event-operations";
export { getForecast } from "./forecasts/get-forecast";
export { saveBorrowing } from "./forecasts/save-borrowing";
export {
  downloadProblems,
  downloadTemplate,
  listImports,
  startImport,
  startPreview,
  uploadFile,
} from "./imports/import-operations";
export { undoImport } from "./imports/undo-import";
export { cancelJob, getJob } from "./queue/job-operations";
export { readPastedStops } from "./network/read-pasted-stops";
export {
  createRoute,
  deleteRoute,
  getRoute,
  listRoutes,
  updateRoute,
} from "./network-edits/route-operations";
export {
  createStation,
  deleteStation,
  listStations,
  updateStation,
} from "./network-edits/station-operations";
export {
  createTrain,
  deleteTrain,
  getTrain,
  listTrains,
  updateTrain,
} from "./network-edits/train-operations";
export { mergeStation } from "./network-edits/merge-stations";
export { listDeleted, restoreDeleted } from "./network-edits/restore-operations";
export { solveProblems } from "./compare/solve-problems";
export { getNetwork, listNetworkRows } from "./railway/get-network";
export { getStretch } from "./railway/get-stretch";
export { refreshNetwork } from "./railway/pending-standings";
export { search } from "./railway/search";
export { listServing } from "./railway/station-departures";
export { getStationReport } from "./railway/station-report";
export { getFleet } from "./fleet/get-fleet";
export { refreshFleet } from "./fleet/refresh-fleet";
export { listPublications } from "./in-force/list-publications";
export { deleteRun, publishRun } from "./runs/finish-run";
export { getRun, listRuns } from "./runs/review-run";
export {
  createSchedule,
  deleteSchedule,
  listSchedules,
  pauseSchedule,
  updateSchedule,
} from "./runs/schedules";
export { runScheduleNow } from "./runs/run-schedules";
export { startRun } from "./runs/start-run";
export { rollBackRun } from "./runs/roll-back-run";
export { listDateLimits, saveDateLimits } from "./departures/date-limit-operations";

export { addBookingEvents, getBookings, saveBookingTotals } from "./bookings/booking-operations";
export { discardRejectedBookings, listRejectedBookings } from "./bookings/rejected-bookings";
export { controlDepartures } from "./compare/control-departures";

export { getDeparture } from "./desk/get-departure";
export { getResults } from "./desk/get-results";
export { getToday } from "./desk/get-today";
export { getCurrency, setCurrency } from "./fares/currency";
export { addHolidays, listCountries } from "./forecasts/add-holidays";
export { getRunTrains } from "./runs/run-trains";
export { setAside } from "./desk/set-aside";
export { getClock, setTimeZone } from "./runs/time-zone";
