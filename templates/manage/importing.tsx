import type { Child, PropsWithChildren } from "hono/jsx";
import { MOST_FILE_BYTES } from "../../src/importers/limits.js";
import type { Skipped } from "../../src/importers/roster.js";
import { inUnits } from "../../src/sizes.js";
import { type FormState, TextArea, TextField } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Heading, type Link, Panel } from "./frame.js";
import { type Column, Table } from "./list.js";

const MOST_SHOWN = 500;

interface UploadProps {
	title: string;
	about: Child;
	back: Link;
	form: FormState | undefined;
	offer: Offer;
}

/** The first step of an import. Its children are further fields. */
export function Upload({ title, about, back, form, offer, children }: PropsWithChildren<UploadProps>): Html {
	const hint = `CSV, Excel (.xlsx) or plain text, up to ${inUnits(MOST_FILE_BYTES)}.`;
	return (
		<div class="medium stack">
			<Heading title={title} back={back} about={about} failed={form} />
			<OfferForm offer={offer} upload class="panel stack">
				<TextField form={form} name="file" type="file" label="File" hint={hint} />
				<TextArea form={form} name="text" label="Or paste the list" rows={6} />
				{children}
				<p class="row">
					<button type="submit" class="primary">
						Preview
					</button>
					<span class="hint">Nothing changes until you confirm.</span>
				</p>
			</OfferForm>
		</div>
	);
}

interface PreviewProps {
	back: Link;
	failed: FormState | undefined;
	offer: Offer;
	counts: Record<string, number>;
	changes: boolean;
	skipped: Skipped[];
}

/** The second step of an import: its figures, the rows that were not understood, and the button that carries it out. */
export function Preview({
	back,
	failed,
	offer,
	counts,
	changes,
	skipped,
	children,
}: PropsWithChildren<PreviewProps>): Html {
	return (
		<>
			<Heading
				title="Check the import"
				back={back}
				failed={failed}
				about={changes ? "Nothing has changed yet." : "This file would change nothing."}
			>
				<a href={back.href}>Cancel</a>
				{changes && (
					<OfferForm offer={offer}>
						<button type="submit" class="primary">
							{skipped.length > 0 ? "Import the rest" : "Import"}
						</button>
					</OfferForm>
				)}
			</Heading>
			<dl class="figures">
				{Object.entries({ ...counts, "Not understood": skipped.length }).map(([label, count]) => (
					<div class="panel">
						<dt>{label}</dt>
						<dd>{count}</dd>
					</div>
				))}
			</dl>
			<Outcome
				title="Not understood"
				rows={skipped}
				columns={[
					{ title: "Line", cell: (row) => row.line },
					{ title: "Text", cell: (row) => row.text },
					{ title: "Why", cell: (row) => row.reason },
				]}
			/>
			{children}
		</>
	);
}

/** The rows of an import that share a fate, if there are any. */
export function Outcome<Row>({
	title,
	rows,
	columns,
}: {
	title: string;
	rows: Row[];
	columns: Column<NoInfer<Row>>[];
}): Html | null {
	if (rows.length === 0) return null;
	return (
		<Panel title={title} about={rows.length > MOST_SHOWN && `The first ${MOST_SHOWN} of ${rows.length}.`}>
			<Table label={title} rows={rows.slice(0, MOST_SHOWN)} columns={columns} empty="" />
		</Panel>
	);
}
