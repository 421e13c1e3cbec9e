import type { ResourceGroup } from "../../src/db/schema/index.js";
import type { ManagedImage } from "../../src/lab/manage/images.js";
import type { LocalTime } from "../../src/time/words.js";
import { type FormState, TextField } from "../components/form.js";
import { Notice } from "../components/notice.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import {
	Editor,
	type Failed,
	Go,
	Heading,
	InlineForm,
	type Link,
	LinkList,
	OfferButton,
	Panel,
} from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { RowButton, Table } from "../manage/list.js";
import type { Pickers } from "../manage/picker.js";
import { ImageFields } from "./image-fields.js";

interface FormProps {
	form: FormState;
	back: Link;
	pickers: Pickers;
}

interface ImageProps extends FormProps, Failed {
	image: ManagedImage;
	groups: ResourceGroup[];
	offers: Record<"save" | "addRevision" | "useRevision" | "delete", Offer>;
	links: Links;
	time: LocalTime;
}

/** The form for a new image. */
export function NewImagePage({ form, back, pickers, offer }: FormProps & { offer: Offer }): Html {
	return (
		<div class="medium stack">
			<Heading title="Add an image" back={back} failed={form} />
			<Panel title="Settings">
				<Editor offer={offer} verb="Add image">
					<ImageFields form={form} pickers={pickers} />
				</Editor>
			</Panel>
		</div>
	);
}

/** One image. */
export function ImagePage({ image, groups, form, offers, back, links, time, pickers, edit, other }: ImageProps): Html {
	const named = { image: image.prettyname };
	return (
		<>
			<Heading title={image.prettyname} back={back} failed={edit ?? other}>
				{image.deletedAt ? (
					<OfferButton offer={offers.delete}>Undelete</OfferButton>
				) : (
					<>
						<Go to={offers.delete.href} tone="danger">
							Delete
						</Go>
						<Go to={links.explain(named)}>Explain</Go>
						<Go to={links.publish(named)} tone="primary">
							Publish
						</Go>
					</>
				)}
			</Heading>
			{image.deletedAt && (
				<Notice tone="warn">This image was deleted on {time.stamp(image.deletedAt)}. Nobody can reserve it.</Notice>
			)}
			<div class="columns">
				<Panel title="Settings">
					<Editor offer={offers.save}>
						<ImageFields form={form} pickers={pickers} />
					</Editor>
				</Panel>
				<div class="stack">
					<Panel title="In the groups">
						<LinkList things={groups} to={links.resourceGroup} none="None yet. Publishing it makes one." />
					</Panel>
					<Panel title="Revisions" about="Each reservation records the revision that is in production.">
						<OfferForm offer={offers.useRevision}>
							<Table
								label="Revisions"
								rows={image.revisions}
								empty="None."
								columns={[
									{
										title: "Revision",
										cell: ({ number, comment, createdAt }) => (
											<>
												{number}. {comment || "The first"}
												<span class="hint long">{time.stamp(createdAt)}</span>
											</>
										),
									},
									{
										title: "Production",
										kind: "control",
										cell: ({ production, number }) =>
											production ? (
												<span class="badge good">In production</span>
											) : (
												<RowButton row={number} of={`revision ${number} in production`}>
													Use
												</RowButton>
											),
									},
								]}
							/>
						</OfferForm>
						<InlineForm offer={offers.addRevision} verb="Add revision">
							<TextField form={other} name="comment" label="What changed" required />
						</InlineForm>
					</Panel>
				</div>
			</div>
		</>
	);
}
