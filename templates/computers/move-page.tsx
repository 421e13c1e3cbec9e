import { counted } from "../../src/time/words.js";
import { type FormState, SelectField, TextField } from "../components/form.js";
import { Notice } from "../components/notice.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Heading, type Link } from "../manage/frame.js";
import { optionsOf } from "./computer-fields.js";
import { firstFew } from "./several-pages.js";

interface MoveProps {
	names: string[];
	hosts: { id: number; name: string }[];
	/** The booking-only images that the computers serve, each with the name of its field. */
	images: { field: string; prettyname: string }[];
	/** The names of those that no host can build. */
	staying: string[];
	form: FormState;
	offer: Offer;
	back: Link;
}

/** The form that moves several computers to another host. */
export function MovePage({ names, hosts, images, staying, form, offer, back }: MoveProps): Html {
	const choices = [{ value: "", label: "Choose a host" }, ...optionsOf(hosts)];
	return (
		<div class="medium stack">
			<Heading title={`Move ${counted(names.length, "computer")}`} about={firstFew(names)} back={back} failed={form} />
			<div class="panel">
				<Editor offer={offer} verb="Move">
					<SelectField
						form={form}
						name="hostId"
						label="Host"
						hint="They keep their groups, schedules and reservations."
						options={choices}
					/>
					{staying.length > 0 && (
						<Notice tone="warn">
							Carrel builds only Linux seats. On a host that builds seats, these computers will no longer serve:{" "}
							{staying.join(", ")}.
						</Notice>
					)}
					{images.length > 0 && (
						<>
							<h2>Their booking-only images</h2>
							<p>
								Each becomes the kind of image that the host runs. For containers or virtual machines, give its
								container image or its disk: one that you leave empty stays booking-only. Other hosts need nothing here.
							</p>
							{images.map(({ field, prettyname }) => (
								<TextField form={form} name={field} label={prettyname} autocapitalize="none" spellcheck={false} />
							))}
						</>
					)}
				</Editor>
			</div>
		</div>
	);
}
