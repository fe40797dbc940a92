import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useQuery } from "../api/use-query";
import { Button } from "../ui/button";
import type { Labelled } from "../ui/field";
import { Picker } from "../ui/picker";

interface Props extends Labelled {
  /** The words for no train. */
  none: string;
  value: number | null | undefined;
  onChange: (trainId: number | null) => void;
}

export function OptionalTrain({ none, value, onChange, ...labelled }: Props): ReactNode {
  const train = useQuery("getTrain", value ? { id: value } : null);
  return (
    <div className="flex items-start gap-1">
      <Picker
        {...labelled}
        operation="listTrains"
        className="flex-1"
        placeholder={none}
        chosen={train.data?.name}
        onChange={(id) => onChange(id)}
      />
      {value && <Button icon={X} label={none} className="mt-5" onClick={() => onChange(null)} />}
    </div>
  );
}
