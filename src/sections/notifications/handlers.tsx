import { Heading } from "../../../templates/manage/frame.js";
import { view } from "../../web/handlers.js";
import { modes } from "./modes.js";

export const notifications = view(modes.notifications, {
	show: () => ({ title: "Mail and calendar", body: <Heading title="Mail and calendar" /> }),
});
