import { groupBy } from "../../src/collections.js";
import type { RightsRow } from "../../src/lab/manage/node-rights.js";
import { flags, type Term } from "../../src/lab/manage/vocabulary.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Scroller } from "../manage/list.js";

interface GridProps {
	label: string;
	rows: RightsRow[];
	rights: Record<string, Term>;
	offer: Offer;
	editable: boolean;
	/** The address of a node, if this person may go there. */
	nodeLink(id: number): string | undefined;
}

/** Who has what at a node. Each box is a button, so a tick is saved at once with or without scripts. */
export function RightsGrid({ label, rows, rights, offer, editable, nodeLink }: GridProps): Html {
	const columns = Object.entries<Term>({ ...rights, ...flags });
	return (
		<OfferForm offer={offer}>
			<Scroller label={label}>
				<table class="grid">
					<thead>
						<tr>
							<th scope="col">Name</th>
							{columns.map(([key, { label, meaning }]) => (
								<th scope="col" class={key} title={meaning}>
									{label}
								</th>
							))}
							<th scope="col">
								<span class="unseen">Remove</span>
							</th>
						</tr>
					</thead>
					<tbody>
						{rows.map((row) => (
							<tr id={`row-${row.kind}-${row.id}`}>
								<th scope="row">
									{row.name} <span class="hint">{row.sort}</span>
									<Sources row={row} rights={rights} nodeLink={nodeLink} />
								</th>
								{columns.map(([key, term]) => (
									<td class={key}>
										<Box row={row} tick={key} term={term} editable={editable} />
									</td>
								))}
								<td>
									{row.own && editable && (
										<button
											type="submit"
											class="cross"
											name="change"
											value={`${row.holder},row,off`}
											aria-label={`Remove ${row.name}`}
											title="Remove"
										/>
									)}
								</td>
							</tr>
						))}
					</tbody>
				</table>
			</Scroller>
		</OfferForm>
	);
}

function Box({ row, tick, term, editable }: { row: RightsRow; tick: string; term: Term; editable: boolean }): Html {
	const on = tick === "cascade" || tick === "block" ? row.own?.[tick] : row.own?.rights.includes(tick);
	const source = row.inherited.get(tick);
	return (
		// biome-ignore lint/a11y/useSemanticElements: a checkbox cannot send its form without a script
		<button
			id={`${tick}-${row.kind}-${row.id}`}
			type="submit"
			role="checkbox"
			class={source ? "box inherited" : "box"}
			name="change"
			value={`${row.holder},${tick},${on ? "off" : "on"}`}
			aria-checked={on ? "true" : "false"}
			aria-label={`${term.label} for ${row.name}${source ? `, inherited from ${source.name}` : ""}`}
			title={source && `Inherited from ${source.name}`}
			disabled={!editable}
		/>
	);
}

function Sources({ row, rights, nodeLink }: { row: RightsRow } & Pick<GridProps, "rights" | "nodeLink">): Html {
	const bySource = groupBy(
		row.inherited,
		([, node]) => node,
		([right]) => rights[right]?.label,
	);
	return (
		<>
			{[...bySource].map(([{ id, name }, labels]) => (
				<span class="hint long">
					{labels.join(", ")} from <a href={nodeLink(id)}>{name}</a>
				</span>
			))}
		</>
	);
}

/** What the boxes and their columns mean. */
export function Legend({ rights }: { rights: Record<string, Term> }): Html {
	return (
		<details>
			<summary>What the columns mean</summary>
			<dl class="legend">
				{Object.values<Term>({ ...rights, ...flags }).map(({ label, meaning }) => (
					<>
						<dt>{label}</dt>
						<dd>{meaning}.</dd>
					</>
				))}
			</dl>
		</details>
	);
}
