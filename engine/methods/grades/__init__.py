"""Enrolment by grade: its historic rates, what upsets them, and how they are carried forward."""
