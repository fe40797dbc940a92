import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Input } from "../ui/field";

/** A key or link that the server cannot show again. */
export function ShownOnce({
  label,
  secret,
  hint,
  close,
}: {
  label: string;
  secret: string;
  hint: string;
  close: () => void;
}): ReactNode {
  return (
    <>
      <Input label={label} readOnly value={secret} hint={hint} onFocus={({ target }) => target.select()} />
      <div className="toolbar justify-end">
        {isSecureContext && (
          <Button icon={Copy} onClick={() => navigator.clipboard.writeText(secret)}>
            Copy
          </Button>
        )}
        <Button variant="primary" onClick={close}>
          Done
        </Button>
      </div>
    </>
  );
}
