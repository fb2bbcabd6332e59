import { type ReactNode, useEffect } from "react";
import { type Caller, CallerContext } from "../api/caller.ts";
import { queries, useResource } from "../api/queries.ts";
import { useToken } from "../api/token.ts";
import { Loaded } from "../ui/states.tsx";
import { SignIn } from "./sign-in.tsx";

/** Its children are shown once the server knows the token. The address is kept, so a deep link outlasts signing in. */
export function Session({ linkFault, children }: { linkFault: Error | null; children: ReactNode }): ReactNode {
  const token = useToken();
  return token ? <SignedIn key={token}>{children}</SignedIn> : <SignIn linkFault={linkFault} />;
}

function SignedIn({ children }: { children: ReactNode }): ReactNode {
  const whoami = useResource<Caller>("/whoami");
  // What one token read is not for the next.
  useEffect(() => () => void queries.resetQueries(), []);
  if (whoami.data) return <CallerContext value={whoami.data}>{children}</CallerContext>;
  return (
    <main className="gate">
      <Loaded query={whoami}>{() => null}</Loaded>
    </main>
  );
}
