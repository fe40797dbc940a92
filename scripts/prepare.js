// npm runs this when it packs RailQuota or installs it from git, and also on an install in the checkout, where the
// build is left to the command that needs it.
import { realpathSync } from "node:fs";
import { dirname, posix, relative, sep } from "node:path";
import { ROOT } from "./run.js";
import { buildAll, install } from "./steps.js";

const TYPES = "dist/types";

async function writeTypes() {
  const { default: ts } = await import("typescript");
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    ROOT,
  );
  const emitting = {
    noEmit: false,
    incremental: false,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: TYPES,
    rootDir: ROOT,
  };
  const { diagnostics } = ts
    .createProgram(["lib/library/index.ts"], { ...options, ...emitting })
    .emit(undefined, (path, text) => {
      // A user's compiler knows neither the "@/" alias nor imports without an extension.
      const top = relative(dirname(path), TYPES).replaceAll(sep, posix.sep);
      ts.sys.writeFile(
        path,
        text.replace(
          /"(@|\.\.?)\/([^"]+)"/g,
          (_, start, rest) => `"${start === "@" ? top : start}/${rest}.js"`,
        ),
      );
    });
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

const isCheckoutInstall =
  !["pack", "publish"].includes(process.env.npm_command ?? "") &&
  realpathSync(process.env.INIT_CWD ?? ROOT).startsWith(realpathSync(ROOT));
if (!isCheckoutInstall) {
  install();
  await buildAll();
  await writeTypes();
}
