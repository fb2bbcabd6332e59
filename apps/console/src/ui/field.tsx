import { type ReactNode, useId } from "react";
import { Options } from "./filters.tsx";

interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  required?: boolean;
  readOnly?: boolean;
  defaultValue?: string;
  placeholder?: string;
  autoComplete?: string;
  /** An `<input>`'s type, or `lines`. */
  type?: string;
  /** By value. */
  choices?: Record<string, string>;
}

export function Field({ label, hint, type = "text", choices, ...rest }: FieldProps): ReactNode {
  const id = useId();
  // With "off", a browser would still put the saved sign-in token into a connector's.
  const autoComplete = type === "password" ? "new-password" : "off";
  const shared = { id, "aria-describedby": hint && `${id}-hint`, autoComplete, spellCheck: false, ...rest };
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {choices ? (
        <select {...shared}>
          <Options of={choices} />
        </select>
      ) : type === "lines" ? (
        <textarea rows={3} {...shared} />
      ) : (
        <input type={type} {...shared} />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}
