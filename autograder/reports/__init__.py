"""What instructors and students read: tables, feedback pages, the class page, the summary."""
