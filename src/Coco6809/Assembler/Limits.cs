namespace Coco6809.Assembler;

/// <summary>Where an assembly is refused. docs/limits.md states these.</summary>
static class Limits
{
    public const int Lines = 4_000_000;
    public const int TextBytes = 128 << 20;
    public const int IncludeDepth = 100;
    public const int MacroDepth = 4000;
    public const int OutputBytes = 16 << 20;
    public const int Symbols = 2_000_000;
    public const int Parentheses = 200;
    public const int ExpressionDepth = 1500;
    public const int ExpressionSteps = 1_000_000;
    public const int Terms = 8_000_000;
    public const int Steps = 100_000_000;
    public const int RelocationBytes = 16 << 20;
    public const int NameBytes = 4096;
    public const int StringBytes = 1 << 20;
    public const int Errors = 500;
    public const int Warnings = 10_000;
}
