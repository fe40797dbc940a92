import { ChartSpline } from "lucide-react";
import type { ReactNode } from "react";
import { MAX_DAYS_BEFORE, shareBookedBy } from "@/lib/demand/bookings/booking-curve";
import { isSuited } from "@/lib/rail/policy/rival-terms";
import { isFirstCome, QUANTILE_RANGE } from "@/lib/rail/policy/selling";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { useQuery } from "../../api/use-query";
import { percent } from "../../format";
import { BookingCurveForm, CURVE_SOURCES } from "../../policies/booking-curve-form";
import { describePolicy, WAY_NAMES } from "../../policies/describe-policy";
import { DialogButton } from "../../ui/dialog";
import { NumberInput, Select } from "../../ui/field";
import { ErrorNotice } from "../../ui/notice";
import { FloorFields } from "./floor-fields";
import { GroupButton } from "./group-fields";
import type { PanelProps } from "./panel-props";
import { SavedPolicy } from "./saved-policy";

const NO_POOL = { poolOnly: undefined, poolShare: undefined, releaseDays: undefined };

const PLAIN = { rigid: undefined, ceilings: undefined, poolOnly: undefined };
const WAYS = {
  suited: { ...PLAIN, ...NO_POOL, passengerWorth: undefined },
  all: PLAIN,
  ceilings: { ...PLAIN, ...NO_POOL, ceilings: true },
  some: { ...PLAIN, poolOnly: { maxSegments: 1 } },
  none: { ...PLAIN, ...NO_POOL, quantile: undefined, stationFloor: undefined, poolOnly: {} },
  rigid: { ...PLAIN, ...NO_POOL, rigid: true },
} satisfies Record<string, PlanSettings>;

export function PolicyPanel(props: PanelProps): ReactNode {
  const { train, view, settings, change } = props;
  const trainClass = { trainId: train.id, class: view.class };
  const { data, error } = useQuery("getPolicy", trainClass);
  const { poolOnly, releaseDays } = settings;
  const hasSpread = Boolean(props.compared?.variance);
  const way =
    hasSpread && view.rules.every((rule) => isSuited(rule, termsOf(settings), view.asSet))
      ? "suited"
      : settings.rigid
        ? "rigid"
        : settings.ceilings
          ? "ceilings"
          : isFirstCome(settings)
            ? "none"
            : poolOnly
              ? "some"
              : "all";
  const owner = props.entries.find(({ id }) => id === view.asSet);
  const share = (
    key: "quantile" | "poolShare",
    label: string,
    placeholder: string,
    [least, most]: readonly number[],
  ): ReactNode => (
    <NumberInput
      label={label}
      className="w-36"
      min={100 * least!}
      max={100 * most!}
      step="any"
      scale={100}
      placeholder={placeholder}
      value={settings[key]}
      onChange={(value) => change({ [key]: value })}
    />
  );

  return (
    <>
      {" "}
      <div className="toolbar">
        <Select<keyof typeof WAYS>
          label="Way of selling"
          className="w-64"
          value={way}
          options={[
            ...(hasSpread ? [["suited", "What suits each rule"] as const] : []),
            ["all", WAY_NAMES.quotas],
            ["ceilings", WAY_NAMES.ceilings],
            ["some", "Quotas for some station pairs only"],
            ["none", "First come, first served"],
            ["rigid", WAY_NAMES.rigid],
          ]}
          onChange={(chosen) => change(WAYS[chosen], { asSet: chosen === "suited" ? undefined : "all" })}
        />
        {way === "some" && (
          <div className="flex flex-col gap-1">
            <span className="text-soft text-xs font-medium">No quota for</span>
            <GroupButton
              stops={train.stops}
              value={poolOnly!}
              onChange={(group) => change({ poolOnly: group })}
            />
          </div>
        )}
        {way !== "none" && share("quantile", "Enough for (% of days)", "an average day", QUANTILE_RANGE)}
        {(way === "all" || way === "some") && (
          <>
            {share("poolShare", "Held as pool (%)", "0", [0, 1])}
            <NumberInput
              label="Release (days before)"
              className="w-36"
              max={MAX_DAYS_BEFORE}
              placeholder="never"
              value={releaseDays}
              onChange={(days) => change({ releaseDays: days })}
            />
          </>
        )}
        {way !== "none" && <FloorFields settings={settings} change={change} />}
        {data && (
          <DialogButton icon={ChartSpline} text="Booking curve" title="Booking curve" wide>
            {(close) => (
              <BookingCurveForm
                {...{ trainClass, releaseDays, close }}
                curve={data.bookingCurve}
                byLength={data.tripCurves}
              />
            )}
          </DialogButton>
        )}
      </div>
      <p className="text-soft">
        {owner &&
          `This is how ${owner.name} sells. The other rules sell as suits them, until you choose a way. `}
        {way === "suited"
          ? "A fair rule keeps its seats until the day before departure. A rule that seeks the most of something keeps none, and caps some trips."
          : describePolicy(train.stops, settings, view.date)}
        {data &&
          releaseDays !== undefined &&
          ` By then ${percent(shareBookedBy(data.bookingCurve.points, releaseDays), 0)} of the requests have come, going by ${CURVE_SOURCES[data.bookingCurve.source]}.`}
      </p>
      <ErrorNotice error={error} />
      {data && <SavedPolicy {...props} saved={data.policy} />}
    </>
  );
}
