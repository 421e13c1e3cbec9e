import { ErrorSummary, type FormState, TextField } from "../components/form.js";
import type { Html } from "../html.js";

interface SignInProps {
	action: string;
	next: string;
	needsAdmin: boolean;
	form: FormState | undefined;
}

/** The field for a login, which phones must not capitalise or correct. */
export function LoginField({ form }: { form: FormState | undefined }): Html {
	const exact = { autocapitalize: "none", spellcheck: false } as const;
	return (
		<TextField
			form={form}
			name="login"
			label="Username"
			autocomplete="username"
			required
			autofocus={!form}
			{...exact}
		/>
	);
}

/** The ways to sign in. */
export function SignInPage({ action, next, needsAdmin, form }: SignInProps): Html {
	return (
		<form method="post" action={action} class="panel narrow stack">
			<h1>Sign in</h1>
			<ErrorSummary form={form} />
			<input type="hidden" name="next" value={next} />
			<LoginField form={form} />
			<TextField
				form={form}
				name="password"
				label="Password"
				type="password"
				autocomplete="current-password"
				required
			/>
			<button type="submit" class="primary">
				Sign in
			</button>
			{needsAdmin && (
				<p class="hint">This lab has no admin yet. To become one, open the link that Carrel printed when it started.</p>
			)}
		</form>
	);
}
