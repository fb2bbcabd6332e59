import { createContext, use } from "react";

export interface Caller {
  name: string;
  role: string;
}

export const ROLES = ["viewer", "operator", "admin"] as const;
export type Role = (typeof ROLES)[number];

export const CallerContext = createContext<Caller>({ name: "", role: "" });

export const hasRole = ({ role }: Caller, needed: Role): boolean =>
  ROLES.indexOf(role as Role) >= ROLES.indexOf(needed);

export const useMay = (needed: Role): boolean => hasRole(use(CallerContext), needed);
