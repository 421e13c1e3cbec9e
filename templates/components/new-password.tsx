import { MIN_PASSWORD_LENGTH } from "../../src/auth/credentials.js";
import type { Html } from "../html.js";
import { type FormState, TextField } from "./form.js";

/** The two fields in which a password is chosen. */
export function NewPasswordFields({ form, label }: { form: FormState | undefined; label: string }): Html {
	const input = { form, type: "password", autocomplete: "new-password", required: true } as const;
	return (
		<>
			<TextField {...input} name="password" label={label} hint={`At least ${MIN_PASSWORD_LENGTH} characters.`} />
			<TextField {...input} name="again" label="Type it again" />
		</>
	);
}
