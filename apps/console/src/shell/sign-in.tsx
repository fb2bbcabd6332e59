import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { type Caller, hasRole } from "../api/caller.ts";
import { fetchOwn, request } from "../api/client.ts";
import { storeToken } from "../api/token.ts";
import logo from "../logo.svg";
import { filledIn } from "../ui/action.tsx";
import { Field } from "../ui/field.tsx";
import { Fault } from "../ui/states.tsx";

/** Trades the code in the address, if there is one, for a token. Gives the reason if that fails. */
export async function followSignInLink(): Promise<Error | null> {
  const code = new URLSearchParams(location.hash.slice(1)).get("sign-in");
  if (!code) return null;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    const reply = await fetchOwn("/console/sign-in", { method: "POST", body: { code } });
    storeToken((await reply.json()).token);
    return null;
  } catch (error) {
    return error as Error;
  }
}

async function signIn(token: string): Promise<void> {
  if (!/^[ -~]+$/.test(token)) throw new Error("that is not a token: it holds a character that no token has");
  const caller = await request<Caller>("/whoami", { headers: { authorization: `Bearer ${token}` } });
  if (!hasRole(caller, "viewer")) throw new Error(`a ${caller.role} token cannot read; use a viewer's or above`);
  storeToken(token);
}

export function SignIn({ linkFault }: { linkFault: Error | null }): ReactNode {
  const { mutate, error, isIdle, isPending } = useMutation({ mutationFn: signIn, gcTime: 0 });
  return (
    <main className="gate">
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          mutate(filledIn(event.currentTarget).token?.trim() ?? "");
        }}
      >
        <img src={logo} alt="" width={40} height={40} />
        <h1>Sign in to Switchyard</h1>
        <Field name="token" label="Token" type="password" autoComplete="current-password" required />
        <Fault error={isIdle ? linkFault : error} />
        <button type="submit" className="primary" disabled={isPending}>
          Sign in
        </button>
        <p className="muted">
          An admin makes one with <code>switchyard tokens create</code>. If you started this server with{" "}
          <code>npm start</code> or <code>switchyard up</code>, it printed where its token is.
        </p>
      </form>
    </main>
  );
}
