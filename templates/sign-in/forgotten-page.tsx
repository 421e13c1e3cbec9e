import { ErrorSummary, type FormState, TextField } from "../components/form.js";
import type { Html } from "../html.js";

interface ForgottenProps {
	action: string;
	back: string;
	/** Whether some users sign in through their institution. */
	hasOtherMethods: boolean;
	form: FormState | undefined;
}

/** Where someone asks for a link with which to replace their password. */
export function ForgottenPage({ action, back, hasOtherMethods, form }: ForgottenProps): Html {
	return (
		<form method="post" action={action} class="panel narrow stack">
			<h1>Forgot your password?</h1>
			<p>
				You will be mailed a link with which to choose a new one.
				{hasOtherMethods && " If you sign in through your institution, ask its help desk instead."}
			</p>
			<ErrorSummary form={form} />
			<TextField
				form={form}
				name="account"
				label="Username or email address"
				autocomplete="username"
				autocapitalize="none"
				spellcheck={false}
				autofocus={!form}
				required
			/>
			<button type="submit" class="primary">
				Mail me a link
			</button>
			<a href={back}>Back to signing in</a>
		</form>
	);
}
