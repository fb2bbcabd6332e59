import { createRoot } from "react-dom/client";
import { Router } from "wouter";

import { Session } from "./shell/session.tsx";
import { Shell } from "./shell/shell.tsx";
import { followSignInLink } from "./shell/sign-in.tsx";
import { applyTheme } from "./shell/theme.tsx";

applyTheme();
const linkFault = await followSignInLink();
// A link pasted into a tab that shows the console changes only the fragment.
window.addEventListener("hashchange", () => location.hash.startsWith("#sign-in=") && location.reload());

createRoot(document.getElementById("root") ?? document.body).render(
  <Router base="/console">
    <Session linkFault={linkFault}>
      <Shell />
    </Session>
  </Router>,
);
