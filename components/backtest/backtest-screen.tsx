"use client";
import type { ReactNode } from "react";
import { listed } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { isUnfinished, useJobState } from "../api/use-job";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { Loaded, Loading } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import { Screen } from "../ui/screen";
import { BacktestControls } from "./backtest-controls";
import { Findings } from "./findings";
import { KeptBacktests } from "./kept-backtests";
import { PolicyTable } from "./policy-table";
import { Recommendations } from "./recommendations";
import { VIEW, type ViewProps } from "./view";

export function BacktestScreen(): ReactNode {
  const [view, setView, ignored] = useUrlState(VIEW);
  const { state, error } = useJobState(view.job);
  const isRunning = state !== undefined && isUnfinished(state);
  const cancel = useAction(() => call("cancelJob", { id: view.job! }));
  return (
    <Screen title="Backtest" about="What each way of selling would have done on past departures.">
      {ignored.length > 0 && (
        <Notice tone="warn">The address gives no valid {listed(ignored)}, so that is left out.</Notice>
      )}
      <BacktestControls view={view} setView={setView} isRunning={isRunning} />
      {view.job === undefined ? (
        <Empty title="Which policy would have sold most?">
          Run a backtest to get a policy recommended for each train.
        </Empty>
      ) : error ? (
        <ErrorNotice error={error} />
      ) : !state ? (
        <Loading />
      ) : isRunning ? (
        <Card>
          <Progress
            label={state.status === "queued" ? "Waiting to start" : `Replaying ${state.stage}`}
            share={state.progress}
            secondsLeft={state.secondsLeft}
            action={
              <Button needs="planner" isBusy={cancel.isBusy} onClick={() => void cancel.run()}>
                Cancel
              </Button>
            }
          />
          <ErrorNotice error={cancel.error} />
        </Card>
      ) : state.status === "cancelled" ? (
        <Notice>The backtest was cancelled.</Notice>
      ) : (
        <Result id={view.job} view={view} setView={setView} />
      )}
      <KeptBacktests
        view={view}
        setView={setView}
        isRunning={view.job !== undefined && !error && (!state || isRunning)}
      />
    </Screen>
  );
}

function Result({ id, ...props }: ViewProps & { id: number }): ReactNode {
  return (
    <Loaded query={useQuery("getBacktest", { id })}>
      {(result) => (
        <>
          <Findings result={result} />
          <Recommendations {...props} result={result} />
          <PolicyTable {...props} result={result} />
        </>
      )}
    </Loaded>
  );
}
