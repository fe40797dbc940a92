/** The codes come from better-auth, from the provider, or from `finishSingleSignOn`. */
const CAUSES: [codes: string[], cause: string][] = [
  [["signup_disabled"], "Nobody here has the email address that your provider gave. Ask an admin to add it."],
  [
    ["account_not_linked"],
    "Your provider has not verified your email address. Verify it there, or use a password.",
  ],
  [
    ["email_not_found"],
    "Your provider gave no email address. Ask an admin to check its settings, or use a password.",
  ],
  [
    ["access_denied", "consent_required", "interaction_required", "login_required"],
    "Your provider refused, or you cancelled. Try again, or ask whoever runs it for access to RailQuota.",
  ],
  [["state_mismatch", "state_not_found"], "It took too long, or was begun in another browser. Try again."],
  [["no_answer"], "Your provider did not answer in time. Try again later, or use a password."],
  [
    ["internal_server_error"],
    "Something went wrong in RailQuota. Try again, or ask an admin to look at its log.",
  ],
];
const OTHER_CAUSE =
  "Your provider failed, or gave an answer that cannot be used. Try again later, or use a password. If it goes on, tell an admin.";

/** Anyone can write a link with an `error` in it, so its own text is never shown. */
export function explainRefusal(code: string): string {
  const cause = CAUSES.find(([codes]) => codes.includes(code))?.[1] ?? OTHER_CAUSE;
  return `Single sign-on did not let you in. ${cause}`;
}
