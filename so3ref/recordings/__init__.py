"""The projects' recordings: real ones, which are fetched from their owners, and simulated ones."""

from so3ref.recordings._replay import replay
from so3ref.recordings.loading import arm_recording, imu_recording

__all__ = ["arm_recording", "imu_recording", "replay"]
