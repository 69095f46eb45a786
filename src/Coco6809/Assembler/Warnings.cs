namespace Coco6809.Assembler;

/// <summary>The names that <c>--no-warn=</c> takes. docs/assembler.md explains each.</summary>
static class Warnings
{
    public const string AbsoluteAddress = "absolute-address";
    public const string AddressWraps = "address-wraps";
    public const string BadDefine = "bad-define";
    public const string DataInBss = "data-in-bss";
    public const string DirectPage = "direct-page";
    public const string ExportLost = "export-lost";
    public const string FlexRecord = "flex-record";
    public const string IfP1 = "ifp1";
    public const string IgnoredOperand = "ignored-operand";
    public const string IncludeScope = "include-scope";
    public const string LwtoolsVersion = "lwtools-version";
    public const string MissingEmod = "missing-emod";
    public const string ModuleFormat = "module-format";
    public const string MovedCode = "moved-code";
    public const string NoInput = "no-input";
    public const string OperandSize = "operand-size";
    public const string PhaseReserve = "phase-reserve";
    public const string SectionFlags = "section-flags";
    public const string StarPrefix = "star-prefix";
    public const string Truncated = "truncated";
    public const string UnbalancedBlock = "unbalanced-block";
    public const string Unindented = "unindented";
    public const string User = "user";
}
