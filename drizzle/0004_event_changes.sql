CREATE TRIGGER `reservations_event_change` AFTER UPDATE OF start, "end", name ON reservations
WHEN (NEW.start, NEW."end", NEW.name) <> (OLD.start, OLD."end", OLD.name)
BEGIN
	INSERT INTO event_changes (kind, id, count) VALUES ('reservation', NEW.id, 1)
	ON CONFLICT DO UPDATE SET count = count + 1;
END;
--> statement-breakpoint
CREATE TRIGGER `blocks_event_change` AFTER UPDATE OF name, status, image_id ON blocks
WHEN OLD.status IN ('accepted', 'completed')
	AND (NEW.name, NEW.status, NEW.image_id) <> (OLD.name, OLD.status, OLD.image_id)
BEGIN
	INSERT INTO event_changes (kind, id, count) VALUES ('block', NEW.id, 1)
	ON CONFLICT DO UPDATE SET count = count + 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_times_event_change` AFTER UPDATE OF start, "end", skipped ON block_times
WHEN (NEW.start, NEW."end", NEW.skipped) <> (OLD.start, OLD."end", OLD.skipped)
BEGIN
	INSERT INTO event_changes (kind, id, count) VALUES ('block time', NEW.id, 1)
	ON CONFLICT DO UPDATE SET count = count + 1;
END;
--> statement-breakpoint
CREATE TRIGGER `reservations_event_gone` AFTER DELETE ON reservations
BEGIN DELETE FROM event_changes WHERE kind = 'reservation' AND id = OLD.id; END;
