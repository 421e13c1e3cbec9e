import { ErrorSummary, type FormState } from "../components/form.js";
import { NewPasswordFields } from "../components/new-password.js";
import type { Html } from "../html.js";
import { LoginField } from "./sign-in-page.js";

/** The form that makes the first admin. */
export function SetupPage({ action, setupKey, form }: { action: string; setupKey: string; form?: FormState }): Html {
	return (
		<form method="post" action={action} class="panel narrow stack">
			<h1>Welcome to your lab</h1>
			<p>Make the first account. It can manage everything here.</p>
			<ErrorSummary form={form} />
			<input type="hidden" name="key" value={setupKey} />
			<LoginField form={form} />
			<NewPasswordFields form={form} label="Password" />
			<button type="submit" class="primary">
				Create admin
			</button>
		</form>
	);
}
