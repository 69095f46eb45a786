namespace Coco6809.Hardware.Board;

/// <summary>A ROM, a choice of hardware or a saved state cannot be used. The message does not name the file.</summary>
sealed class MachineException(string message) : Exception(message);
