import type { ReactNode } from "react";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { ApiError } from "../api/client";
import { Button, ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { NumberInput } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import type { SetView, View } from "./view";

/** Says why there is no comparison, and offers the way on. */
export function CompareFailure({
  error,
  trainId,
  view,
  setView,
}: {
  error: Error;
  trainId: number;
  view: View;
  setView: SetView;
}): ReactNode {
  const { fields, code } = error instanceof ApiError ? error.body : { fields: undefined, code: undefined };
  if (fields?.seats) {
    const actions = (
      <>
        <ButtonLink variant="primary" href={`/trains/${trainId}`}>
          Set the seats
        </ButtonLink>
        <NumberInput
          label="Seats to try"
          hideLabel
          placeholder="Seats to try"
          className="w-32"
          max={MAX_SEATS}
          value={undefined}
          onChange={(seats) => setView({ seats })}
        />
      </>
    );
    return (
      <Empty title="No seats to divide" actions={actions}>
        {error.message}
      </Empty>
    );
  }
  if (fields?.demand) {
    const actions = (
      <>
        <ButtonLink href="/import">Import demand</ButtonLink>
        <ButtonLink href={`/trains/${trainId}?tab=demand`}>See or type its demand</ButtonLink>
      </>
    );
    return (
      <Empty title="No demand to plan on" actions={actions}>
        {error.message}
      </Empty>
    );
  }
  const mayBeLimits = code === "bad-input" && !fields && Object.keys(view.settings).length > 0;
  return (
    <ErrorNotice
      error={error}
      actions={
        mayBeLimits && (
          <>
            <Button onClick={() => history.back()}>Undo</Button>
            <Button onClick={() => setView({ panel: "limits", adjust: undefined })}>Show the limits</Button>
          </>
        )
      }
    />
  );
}
