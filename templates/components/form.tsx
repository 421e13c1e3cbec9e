import type { Child, JSX, PropsWithChildren } from "hono/jsx";
import type { Html } from "../html.js";

export interface FieldError {
	field?: string | undefined;
	message: string;
}

/** What a form's fields hold, and what is wrong with them. */
export interface FormState {
	values: Record<string, string | string[] | undefined>;
	errors: FieldError[];
	/** The heading above the errors. */
	title?: string;
}

export interface FieldProps {
	form: FormState | undefined;
	name: string;
	label: string;
	hint?: Child;
}

type InputAttributes = Pick<
	JSX.IntrinsicElements["input"],
	| "type"
	| "required"
	| "autocomplete"
	| "autofocus"
	| "autocapitalize"
	| "spellcheck"
	| "inputmode"
	| "placeholder"
	| "list"
> & { [htmx: `hx-${string}`]: string };

export interface Option {
	value: string | number;
	label: string;
	hint?: string;
}

/** A box that takes the focus when it appears, so that a screen reader starts with what went wrong. */
export function Problem({ title, children }: PropsWithChildren<{ title: string }>): Html {
	return (
		<div class="problem stack" role="alert" tabindex={-1} autofocus>
			<h2>{title}</h2>
			{children}
		</div>
	);
}

/** Opens a failed form with its errors, each a link to its field. */
export function ErrorSummary({ form }: { form: FormState | undefined }): Html | null {
	if (!form?.errors.length) return null;
	return (
		<Problem title={form.title ?? "There is a problem"}>
			<ul>
				{form.errors.map(({ field, message }) => (
					<li>{field ? <a href={`#field-${field}`}>{message}</a> : message}</li>
				))}
			</ul>
		</Problem>
	);
}

/** What was typed into a field. */
export function valueIn(form: FormState | undefined, name: string): string | undefined {
	return [form?.values[name]].flat()[0];
}

const errorIn = (form: FormState | undefined, name: string): string | undefined =>
	form?.errors.find(({ field }) => field === name)?.message;

function describedBy({ form, name, hint }: FieldProps): string | undefined {
	return [hint && `hint-${name}`, errorIn(form, name) && `error-${name}`].filter(Boolean).join(" ") || undefined;
}

function controlAttributes(field: FieldProps): Record<string, string | undefined> {
	const { form, name } = field;
	const invalid = errorIn(form, name) && "true";
	return { id: `field-${name}`, name, "aria-invalid": invalid, "aria-describedby": describedBy(field) };
}

function Messages({ form, name, hint }: FieldProps): Html {
	const error = errorIn(form, name);
	return (
		<>
			{hint && (
				<p class="hint" id={`hint-${name}`}>
					{hint}
				</p>
			)}
			{error && (
				<p class="error" id={`error-${name}`}>
					{error}
				</p>
			)}
		</>
	);
}

function Field({ children, ...field }: PropsWithChildren<FieldProps>): Html {
	return (
		<div class="field">
			<label for={`field-${field.name}`}>{field.label}</label>
			<Messages {...field} />
			{children}
		</div>
	);
}

/** A labelled input. It keeps what was typed, unless that was a password. */
export function TextField({ form, name, label, hint, ...input }: FieldProps & InputAttributes): Html {
	const field = { form, name, label, hint };
	const value = input.type === "password" ? undefined : valueIn(form, name);
	return (
		<Field {...field}>
			<input type="text" {...controlAttributes(field)} value={value} {...input} />
		</Field>
	);
}

/** The options of a select. */
export function Options({ options, chosen }: { options: Option[]; chosen: string | number | undefined }): Html {
	return (
		<>
			{options.map(({ value, label }) => (
				<option value={value} selected={String(value) === String(chosen)}>
					{label}
				</option>
			))}
		</>
	);
}

/** A labelled select. */
export function SelectField({ options, ...field }: FieldProps & { options: Option[] }): Html {
	return (
		<Field {...field}>
			<select {...controlAttributes(field)}>
				<Options options={options} chosen={valueIn(field.form, field.name)} />
			</select>
		</Field>
	);
}

/** A labelled box for several lines. */
export function TextArea({ rows = 3, ...field }: FieldProps & { rows?: number }): Html {
	return (
		<Field {...field}>
			<textarea {...controlAttributes(field)} rows={rows}>
				{valueIn(field.form, field.name)}
			</textarea>
		</Field>
	);
}

/** A group of radio buttons. */
export function RadioField(props: FieldProps & { options: Option[] }): Html {
	return <Choices type="radio" {...props} />;
}

/** A group of checkboxes that share a name. */
export function CheckField(props: FieldProps & { options: Option[] }): Html {
	return <Choices type="checkbox" {...props} />;
}

function Choices({ type, options, ...field }: FieldProps & { type: "radio" | "checkbox"; options: Option[] }): Html {
	const { form, name, label } = field;
	return (
		<fieldset class="field" aria-describedby={describedBy(field)}>
			<legend>{label}</legend>
			<Messages {...field} />
			{options.map((option, index) => (
				<label class="choice">
					<input
						type={type}
						id={index === 0 ? `field-${name}` : undefined}
						name={name}
						value={option.value}
						checked={[form?.values[name]].flat().includes(String(option.value))}
					/>
					<span>
						{option.label} {option.hint && <span class="hint">{option.hint}</span>}
					</span>
				</label>
			))}
		</fieldset>
	);
}
