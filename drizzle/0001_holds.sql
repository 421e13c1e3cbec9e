CREATE VIEW `holds` AS
	SELECT computer_id, image_id, start, "end", id AS reservation_id, user_id, block_time_id, lead_id
	FROM reservations WHERE ended_at IS NULL
	UNION ALL
	SELECT block_seats.computer_id, blocks.image_id, block_times.start, block_times."end", NULL, NULL, block_times.id, NULL
	FROM block_seats
	JOIN block_times ON block_times.id = block_seats.block_time_id
	JOIN blocks ON blocks.id = block_times.block_id;
--> statement-breakpoint
-- Each trigger runs after its write, so the written row is one of the holds that it counts.
CREATE TRIGGER `reservations_insert_overlap` AFTER INSERT ON reservations
WHEN NEW.ended_at IS NULL
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	WHERE (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < NEW."end" AND "end" > NEW.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `reservations_update_overlap` AFTER UPDATE OF computer_id, start, "end", ended_at ON reservations
WHEN NEW.ended_at IS NULL
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	WHERE (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < NEW."end" AND "end" > NEW.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_insert_overlap` AFTER INSERT ON block_seats
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	FROM block_times AS held
	WHERE held.id = NEW.block_time_id
		AND (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < held."end" AND "end" > held.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_update_overlap` AFTER UPDATE ON block_seats
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	FROM block_times AS held
	WHERE held.id = NEW.block_time_id
		AND (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < held."end" AND "end" > held.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_times_update_overlap` AFTER UPDATE OF start, "end" ON block_times
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	FROM block_seats AS seat
	WHERE seat.block_time_id = NEW.id
		AND (SELECT count(*) FROM holds WHERE computer_id = seat.computer_id AND start < NEW."end" AND "end" > NEW.start) > 1;
END;
--> statement-breakpoint
-- What is worked out from the holds is kept for as long as site.holds_version stays the same.
CREATE TRIGGER `reservations_insert_holds` AFTER INSERT ON reservations
WHEN NEW.ended_at IS NULL
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `reservations_update_holds` AFTER UPDATE OF computer_id, start, "end", ended_at ON reservations
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `reservations_delete_holds` AFTER DELETE ON reservations
WHEN OLD.ended_at IS NULL
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_insert_holds` AFTER INSERT ON block_seats
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_update_holds` AFTER UPDATE ON block_seats
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_delete_holds` AFTER DELETE ON block_seats
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `block_times_update_holds` AFTER UPDATE OF start, "end" ON block_times
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `seats_insert_holds` AFTER INSERT ON seats
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `seats_update_holds` AFTER UPDATE OF reservation_id ON seats
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `seats_delete_holds` AFTER DELETE ON seats
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `maintenance_windows_insert_holds` AFTER INSERT ON maintenance_windows
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `maintenance_windows_update_holds` AFTER UPDATE ON maintenance_windows
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `maintenance_windows_delete_holds` AFTER DELETE ON maintenance_windows
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
