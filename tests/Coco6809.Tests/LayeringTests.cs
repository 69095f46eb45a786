using Coco6809.Text;
using NetArchTest.Rules;

namespace Coco6809.Tests;

public class LayeringTests
{
    const string Root = "Coco6809";

    /// <summary>The library's folders. Each may use only those before it.</summary>
    static readonly string[] Layers =
    [
        "Coco6809.Host", "Coco6809.Text", "Coco6809.Symbols", "Coco6809.Formats", "Coco6809.Isa", "Coco6809.Cpu",
        "Coco6809.Assembler", "Coco6809.Linker", "Coco6809.Analysis", "Coco6809.Disks", "Coco6809.Hardware",
        "Coco6809.Targets", "Coco6809.Debugging", "Coco6809.Os9", "Coco6809.Running", "Coco6809.Testing", Root,
    ];

    static readonly Type[] LibraryTypes =
        [.. typeof(Diagnostic).Assembly.GetTypes().Where(type => !type.IsNested && LayerOf(type) is not null)];

    public static TheoryData<string> AllLayers => [.. Layers[..^1]];

    [Theory, MemberData(nameof(AllLayers))]
    public void A_folder_uses_only_folders_before_it(string layer) =>
        Assert.Empty(Users(layer, Layers[(Array.IndexOf(Layers, layer) + 1)..]));

    [Fact]
    public void The_linker_does_not_know_the_assembler() =>
        Assert.Empty(Users("Coco6809.Linker", "Coco6809.Assembler"));

    [Fact]
    public void Every_folder_has_a_place_in_the_order() =>
        Assert.All(LibraryTypes, type => Assert.Contains(LayerOf(type), Layers));

    [Fact]
    public void A_use_of_another_folder_is_seen() => Assert.NotEmpty(Users("Coco6809.Formats", "Coco6809.Text"));

    static string? LayerOf(Type type) =>
        type.Namespace?.Split('.') is [Root, ..] parts ? string.Join('.', parts.Take(2)) : null;

    static IEnumerable<string> Users(string layer, params string[] used)
    {
        string[] names = [.. LibraryTypes.Where(type => used.Contains(LayerOf(type))).Select(type => type.FullName!)];
        if (names.Length == 0)
            return [];
        var types = Types.InAssembly(typeof(Diagnostic).Assembly).That();
        var members = layer == Root ? types.ResideInNamespaceMatching($"^{Root}$") : types.ResideInNamespace(layer);
        return members.ShouldNot().HaveDependencyOnAny(names).GetResult().FailingTypeNames ?? [];
    }
}
