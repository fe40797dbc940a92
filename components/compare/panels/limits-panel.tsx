import { Plus, Upload, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { DialogButton } from "../../ui/dialog";
import { NumberInput } from "../../ui/field";
import { describeLimits } from "./describe-settings";
import { BlockForm, CapForm, TicketLimitForm } from "./limit-forms";
import type { PanelProps } from "./panel-props";
import { SoldTicketsForm } from "./sold-tickets-form";

const FORMS = [
  { icon: Plus, text: "Limit a ticket", Form: TicketLimitForm },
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
        {FORMS.map(({ icon, text, Form }) => (
          <DialogButton key={text} icon={icon} text={text} title={text}>
            {(close) => <Form {...props} close={close} />}
          </DialogButton>
        ))}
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
        <p className="text-soft">No limits yet. Every rule obeys the ones that you set here.</p>
      ) : (
        <ul aria-label="Limits" className="flex max-h-56 flex-wrap gap-2 overflow-y-auto">
          {limits.map(({ text, lifted }, index) => (
            <li key={index} className="bg-tint flex items-center rounded-md pl-2.5">
              {text}
              <Button icon={X} label={`Lift: ${text}`} onClick={() => change(lifted)} />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
