import { ErrorSummary, type FormState } from "../components/form.js";
import { NewPasswordFields } from "../components/new-password.js";
import type { Html } from "../html.js";

interface InvitationProps {
	action: string;
	login: string;
	invitationKey: string;
	form: FormState | undefined;
}

/** Where a user who has followed their link chooses a password. */
export function InvitationPage({ action, login, invitationKey, form }: InvitationProps): Html {
	return (
		<form method="post" action={action} class="panel narrow stack">
			<h1>Choose a password</h1>
			<p>
				Your username is <strong>{login}</strong>.
			</p>
			<ErrorSummary form={form} />
			<input type="hidden" name="key" value={invitationKey} />
			<input type="text" value={login} autocomplete="username" hidden />
			<NewPasswordFields form={form} label="Password" />
			<button type="submit" class="primary">
				Save and sign in
			</button>
		</form>
	);
}
