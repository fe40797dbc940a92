import { useState, type ReactNode } from "react";

/** A plain sentence, with the arithmetic behind a link. */
export function Reason({
  children,
  arithmetic,
}: {
  children: ReactNode;
  arithmetic: string | null | undefined;
}): ReactNode {
  const [isShown, setShown] = useState(false);
  return (
    <>
      {children} {arithmetic && <ArithmeticLink isShown={isShown} onChange={setShown} />}
      {arithmetic && isShown && <span className="caption block">{arithmetic}</span>}
    </>
  );
}

export function ArithmeticLink({
  isShown,
  onChange,
}: {
  isShown: boolean;
  onChange: (isShown: boolean) => void;
}): ReactNode {
  return (
    <button
      type="button"
      className="link w-fit print:hidden"
      aria-expanded={isShown}
      onClick={() => onChange(!isShown)}
    >
      {isShown ? "Hide" : "Show"} the arithmetic
    </button>
  );
}
