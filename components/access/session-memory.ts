// A browser drops an expired cookie, so the server cannot tell a session that has ended from a first visit. The browser remembers instead.

const KEY = "railquota.signedIn";

export function noteSignedIn(isSignedIn: boolean): void {
  try {
    localStorage.setItem(KEY, String(isSignedIn));
  } catch {
    // Where storage is blocked, the sign-in screen only loses a hint.
  }
}

/** Whether someone was signed in here and did not sign out. */
export function wasSignedIn(): boolean {
  try {
    return localStorage.getItem(KEY) === "true";
  } catch {
    return false;
  }
}
