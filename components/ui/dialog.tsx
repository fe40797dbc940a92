import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { useState, type ComponentProps, type ReactNode } from "react";
import { Button } from "./button";
import { ErrorNotice } from "./notice";

interface Props extends Omit<ComponentProps<typeof Button>, "children" | "title"> {
  /** The button's text, unless it shows only an icon. */
  text?: ReactNode;
  title: string;
  wide?: boolean;
  children: (close: () => void) => ReactNode;
}

/** A button and the dialog that it opens. The content exists only while it is open. */
export function DialogButton({ text, title, wide, children, ...button }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <Radix.Root open={isOpen} onOpenChange={setOpen}>
      <Radix.Trigger asChild>
        <Button {...button}>{text}</Button>
      </Radix.Trigger>
      <Frame {...{ title, wide }}>{isOpen && children(() => setOpen(false))}</Frame>
    </Radix.Root>
  );
}

/** A dialog that the screen itself opens, by showing it. */
export function Dialog({
  title,
  wide,
  close,
  children,
}: {
  title: string;
  wide?: boolean;
  close: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <Radix.Root open onOpenChange={close}>
      <Frame {...{ title, wide }}>{children}</Frame>
    </Radix.Root>
  );
}

function Frame({
  title,
  wide,
  children,
}: Pick<Props, "title" | "wide"> & { children: ReactNode }): ReactNode {
  return (
    <Radix.Portal>
      <Radix.Overlay className="fixed inset-0 z-40 grid items-start justify-items-center overflow-y-auto bg-black/50 p-4 pt-[8vh]">
        <Radix.Content
          aria-describedby={undefined}
          onInteractOutside={(event) => event.preventDefault()}
          className={clsx(
            "stack border-line bg-card relative w-full rounded-lg border p-5 shadow-xl",
            wide ? "max-w-4xl" : "max-w-lg",
          )}
        >
          <Radix.Title className="pr-8 text-base font-semibold break-words">{title}</Radix.Title>
          {children}
          <Radix.Close asChild>
            <Button icon={X} label="Close" className="absolute top-4 right-4" />
          </Radix.Close>
        </Radix.Content>
      </Radix.Overlay>
    </Radix.Portal>
  );
}

export function DialogFooter({
  error,
  onCancel,
  children,
}: {
  error?: Error | string;
  onCancel: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <ErrorNotice error={error} />
      <div className="toolbar justify-end">
        <Button onClick={onCancel}>Cancel</Button>
        {children}
      </div>
    </>
  );
}
