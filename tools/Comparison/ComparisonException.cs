namespace Coco6809.Comparison;

/// <summary>A comparison could not be made.</summary>
sealed class ComparisonException(string message) : Exception(message);
