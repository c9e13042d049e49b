"""What every stage uses: memory, failure, time and arithmetic."""
