import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";
import Markdown from "react-markdown";
import rehypeSlug from "rehype-slug";
import remarkGfm from "remark-gfm";

/** By the name of its file in docs/. */
export const MANUAL_PAGES = {
  "first-plan": "A first plan",
  screens: "The screens",
  rules: "Rules and limits",
  files: "Files",
  edits: "Changing trains and stations",
  "on-sale": "A train on sale",
  network: "The whole railway",
  "seats-and-buckets": "Seat numbers and buckets",
  publishing: "Publishing",
  "quota-file": "Reading the quota file",
  forecasts: "Forecasts",
  backtests: "Backtests",
  team: "Running it for a team",
  api: "The command and the API",
  method: "The method",
  performance: "Performance",
  architecture: "Architecture",
  glossary: "Glossary",
};

/** A link to a file of the project that is not part of the manual is left as plain text. */
function ManualLink({ href = "", children }: ComponentProps<"a">): ReactNode {
  const [, page, anchor = ""] = /^([a-z-]+)\.md(#.*)?$/.exec(href) ?? [];
  if (page)
    return (
      <a className="link" href={`/manual/${page}${anchor}`}>
        {children}
      </a>
    );
  return /^(#|https:)/.test(href) ? (
    <a className="link" href={href}>
      {children}
    </a>
  ) : (
    children
  );
}

const COMPONENTS = {
  a: ManualLink,
  img: () => null,
  table: ({ children }: ComponentProps<"table">) => (
    <div tabIndex={0} className="overflow-auto">
      <table className="data-table">{children}</table>
    </div>
  ),
  pre: ({ children }: ComponentProps<"pre">) => <pre tabIndex={0}>{children}</pre>,
};

export function ManualPage({ name, text }: { name: string; text: string }): ReactNode {
  return (
    <div className="grid items-start gap-6 md:grid-cols-[13rem_minmax(0,58rem)]">
      <nav aria-label="Manual" className="flex flex-wrap gap-x-3 gap-y-1.5 md:flex-col">
        {Object.entries(MANUAL_PAGES).map(([page, title]) => (
          <Link
            key={page}
            prefetch={false}
            href={`/manual/${page}`}
            aria-current={page === name ? "page" : undefined}
            className={page === name ? "font-semibold" : "link"}
          >
            {title}
          </Link>
        ))}
      </nav>
      <article className="manual border-line bg-card min-w-0 rounded-lg border p-6">
        <Markdown remarkPlugins={[remarkGfm]} rehypePlugins={[rehypeSlug]} components={COMPONENTS}>
          {text}
        </Markdown>
      </article>
    </div>
  );
}
