"""What one ECG lead says of the heart: atrial fibrillation, bundle-branch block, ectopic beats."""
