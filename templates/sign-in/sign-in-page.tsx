import { ErrorSummary, type FormState, TextField } from "../components/form.js";
import type { Html } from "../html.js";

interface SignInProps {
	action: string;
	next: string;
	methods: { label: string; href: string }[];
	/** The method whose form this is, unless it is the list of them all. */
	directory: { id: string; label: string } | undefined;
	back: string;
	/** Where to ask for a new password, if the site can mail a link. */
	forgotten: string | false;
	hasLocal: boolean;
	needsAdmin: boolean;
	form: FormState | undefined;
}

/** The field for a login, which phones must not capitalise or correct. */
export function LoginField({ form, isFirst = true }: { form: FormState | undefined; isFirst?: boolean }): Html {
	const exact = { autocapitalize: "none", spellcheck: false } as const;
	return (
		<TextField
			form={form}
			name="login"
			label="Username"
			autocomplete="username"
			required
			autofocus={isFirst && !form}
			{...exact}
		/>
	);
}

/** The ways to sign in. */
export function SignInPage(props: SignInProps): Html {
	const { directory, back, forgotten, hasLocal, needsAdmin, form } = props;
	const methods = directory ? [] : props.methods;
	const howToBecomeAdmin = hasLocal ? "open the link" : "run the command";
	return (
		<div class="panel narrow stack">
			<div>
				<h1>Sign in</h1>
				{directory && <p class="hint">{directory.label}</p>}
			</div>
			<ErrorSummary form={form} />
			{methods.map(({ label, href }, index) => (
				<a class={`button method ${index === 0 ? "primary" : ""}`} href={href}>
					{label}
				</a>
			))}
			{methods.length > 0 && hasLocal && <p class="or">or with a local account</p>}
			{(directory || hasLocal) && <PasswordForm {...props} isFirst={methods.length === 0} />}
			{forgotten && <a href={forgotten}>Forgot your password?</a>}
			{directory && <a href={back}>Other ways to sign in</a>}
			{needsAdmin && !directory && (
				<p class="hint">
					This lab has no admin yet. To become one, {howToBecomeAdmin} that Carrel printed when it started.
				</p>
			)}
		</div>
	);
}

function PasswordForm({ action, next, directory, form, isFirst }: SignInProps & { isFirst: boolean }): Html {
	return (
		<form method="post" action={action} class="stack">
			<input type="hidden" name="next" value={next} />
			{directory && <input type="hidden" name="method" value={directory.id} />}
			<LoginField form={form} isFirst={isFirst} />
			<TextField
				form={form}
				name="password"
				label="Password"
				type="password"
				autocomplete="current-password"
				required
			/>
			<button type="submit" class={isFirst ? "primary" : undefined}>
				Sign in
			</button>
		</form>
	);
}
