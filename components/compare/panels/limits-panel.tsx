import { Plus, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { DialogButton } from "../../ui/dialog";
import { NumberInput } from "../../ui/field";
import { describeLimits } from "./describe-settings";
import { KeptLimits } from "./kept-limits";
import { BlockForm, CapForm, TicketLimitForm } from "./limit-forms";
import { LimitList } from "./limit-list";
import { OverbookingAdvice } from "./overbooking-advice";
import type { PanelProps } from "./panel-props";
import { SoldTicketsForm } from "./sold-tickets-form";

const FORMS = [
  { icon: Plus, text: "Limit a station pair", Form: TicketLimitForm },
  { icon: Plus, text: "Cap a group", Form: CapForm },
  { icon: Plus, text: "Block seats", Form: BlockForm },
  { icon: Upload, text: "Tickets already sold", Form: SoldTicketsForm },
];

export function LimitsPanel(props: PanelProps): ReactNode {
  const { train, settings, change } = props;
  const limits = describeLimits(train.stops, settings);
  return (
    <>
      <div className="toolbar">
        {FORMS.filter(({ Form }) => !(Form === SoldTicketsForm && props.compared?.source.bookings)).map(
          ({ icon, text, Form }) => (
            <DialogButton key={text} icon={icon} text={text} title={text}>
              {(close) => <Form {...props} close={close} />}
            </DialogButton>
          ),
        )}
        <NumberInput
          label="Overbooking (%)"
          className="w-32"
          max={100}
          step="any"
          scale={100}
          value={settings.overbooking}
          onChange={(overbooking) => change({ overbooking })}
        />
      </div>
      {limits.length === 0 ? (
        <p className="text-soft">
          Every rule obeys the limits that you set here.
          {props.view.date && " Once a plan for this date is published, its departure keeps them."}
        </p>
      ) : (
        <LimitList label="Limits" limits={limits} onLift={change} />
      )}
      <OverbookingAdvice {...props} />
      <KeptLimits {...props} />
    </>
  );
}
