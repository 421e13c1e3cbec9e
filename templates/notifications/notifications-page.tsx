import type { MailTopic } from "../../src/db/schema/index.js";
import { CheckField, type FormState } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Heading, type Link, OfferButton, Panel } from "../manage/frame.js";

interface NotificationsProps {
	back: Link;
	/** False if the site sends none. */
	mail: { address: string; form: FormState; save: Offer } | false;
	/** False until the user has asked for one. */
	feed: { address: string; revoke: Offer } | false;
	renew: Offer;
}

const topics: Record<MailTopic, string> = {
	ready: "My seat is ready, and I have not connected",
	ending: "My reservation ends soon, and I am not connected",
	waitlist: "I get a seat from the waitlist",
	reservations: "The lab changes or cancels my reservation",
	classes: "A class of mine is moved or cancelled",
	decisions: "My request for a class's seats is approved or refused",
};

/** Which mail a user gets, and the address of their calendar. */
export function NotificationsPage(props: NotificationsProps): Html {
	return (
		<div class="medium stack">
			<Heading title="Mail and calendar" back={props.back} />
			<MailChoices {...props} />
			<Calendar {...props} />
		</div>
	);
}

function MailChoices({ mail }: NotificationsProps): Html {
	if (!mail) return <Panel title="Mail" about="This lab sends no mail." />;
	const about = mail.address
		? `It goes to ${mail.address}. Mail about your password is always sent.`
		: "You get none, as your account has no email address. The people who run the lab can add one.";
	const options = Object.entries(topics).map(([value, label]) => ({ value, label }));
	return (
		<Panel title="Mail" about={about}>
			<Editor offer={mail.save}>
				<CheckField form={mail.form} name="topics" label="Write to me when" options={options} />
			</Editor>
		</Panel>
	);
}

function Calendar({ feed, renew }: NotificationsProps): Html {
	return (
		<Panel
			title="Calendar"
			about="See your reservations and classes in your own calendar, which then follows any change."
		>
			{feed ? (
				<>
					<p>In your calendar program, choose to subscribe by address or URL, and paste this:</p>
					<code id="calendar-address" class="invitation">
						{feed.address}
					</code>
					<p class="hint">
						Anyone who has this address can see your times. If it gets out, replace it: the old one stops working at
						once.
					</p>
					<div class="row">
						<a class="button primary" href={feed.address.replace(/^https?:/, "webcal:")} hx-boost="false">
							Subscribe
						</a>
						<OfferButton offer={renew}>Replace the address</OfferButton>
						<OfferButton offer={feed.revoke}>Switch off</OfferButton>
					</div>
				</>
			) : (
				<OfferButton offer={renew}>Make a private address</OfferButton>
			)}
		</Panel>
	);
}
