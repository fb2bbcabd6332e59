import { QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useMemo } from "react";
import { type Caller, CallerContext } from "../api/caller.ts";
import { newQueryClient, useResource } from "../api/queries.ts";
import { storedToken, storeToken, useToken } from "../api/token.ts";
import { Loaded } from "../ui/states.tsx";
import { Toasts, toast } from "../ui/toasts.tsx";
import { SignIn } from "./sign-in.tsx";

/** Its children are shown once the server knows the token. The address is kept, so a deep link outlasts signing in. */
export function Session({ linkFault, children }: { linkFault: Error | null; children: ReactNode }): ReactNode {
  const token = useToken();
  // What one token read is not for the next.
  const client = useMemo(
    () =>
      newQueryClient(({ message }) => {
        if (token !== storedToken()) return;
        storeToken(null);
        toast(`Signed out: ${message}`);
      }),
    [token],
  );
  return (
    <>
      <QueryClientProvider key={token} client={client}>
        {token ? <SignedIn>{children}</SignedIn> : <SignIn linkFault={linkFault} />}
      </QueryClientProvider>
      <Toasts />
    </>
  );
}

function SignedIn({ children }: { children: ReactNode }): ReactNode {
  const whoami = useResource<Caller>("/whoami");
  if (whoami.data) return <CallerContext value={whoami.data}>{children}</CallerContext>;
  return (
    <main className="gate">
      <Loaded query={whoami}>{() => null}</Loaded>
    </main>
  );
}
