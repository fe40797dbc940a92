import type { ReactNode } from "react";
import { hasBuckets } from "@/lib/rail/network/buckets";
import { OneOf } from "../ui/toggles";
import type { Compared } from "./entries";
import type { SetView, View } from "./view";

export function tabOf(view: View, compared: Compared | undefined): NonNullable<View["tab"]> {
  const wanted = view.tab ?? (view.show !== "quota" || view.against ? "matrix" : "quotas");
  return wanted === "buckets" && !hasBuckets(compared?.tickets) ? "quotas" : wanted;
}

export function TabChoice({
  compared,
  view,
  setView,
}: {
  compared: Compared | undefined;
  view: View;
  setView: SetView;
}): ReactNode {
  return (
    <OneOf
      label="Details"
      hideLabel
      value={tabOf(view, compared)}
      options={[
        ["quotas", "Quotas"],
        ["matrix", "Matrix"],
        ["line", "Line"],
        ["fairness", "Fairness"],
        ["sales", "Sales"],
        ...(hasBuckets(compared?.tickets) ? [["buckets", "Buckets"] as const] : []),
      ]}
      onChange={(tab) => setView({ tab })}
    />
  );
}
