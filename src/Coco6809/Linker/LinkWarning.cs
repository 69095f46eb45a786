namespace Coco6809.Linker;

/// <summary>The names that <c>--no-warn=</c> takes.</summary>
static class LinkWarning
{
    public const string AbsoluteAddress = "absolute-address";
    public const string AddressWraps = "address-wraps";
    public const string ByteOverflow = "byte-overflow";
    public const string DirectPageOverflow = "direct-page-overflow";
    public const string DroppedSection = "dropped-section";
    public const string DuplicateExport = "duplicate-export";
    public const string EntryPoint = "entry-point";
    public const string FlexRecord = "flex-record";
    public const string HeaderConflict = "header-conflict";
    public const string HeaderValue = "header-value";
    public const string IgnoredStatement = "ignored-statement";
    public const string LibraryOverride = "library-override";
    public const string MissingBssFlag = "missing-bss-flag";
    public const string ModuleName = "module-name";
    public const string PcRelativeVariable = "pc-relative-variable";
    public const string RelocatedConstant = "relocated-constant";
    public const string ScriptGap = "script-gap";
    public const string ScriptStart = "script-start";
    public const string SectionPlacedTwice = "section-placed-twice";
    public const string StrayPadding = "stray-padding";
}
