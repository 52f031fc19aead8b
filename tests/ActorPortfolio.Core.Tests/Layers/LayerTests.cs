namespace ActorPortfolio.Core.Tests.Layers;

public class LayerTests
{
    /// <summary>
    /// Core's folders from the bottom up, as docs/development.md maps them. A folder may use only the layers before its
    /// own, so no folders form a circle, and those of one layer do not know each other.
    /// </summary>
    private static readonly string[][] Layers =
    [
        ["Text"],
        ["Numerics"],
        ["Markets", "Statistics"],
        ["Modeling", "Limits"],
        ["Modeling/Objectives", "Modeling/Measures"],
        ["Solvers"],
        ["Solvers/Interior"],
        ["Solvers/Quadratic", "Solvers/Scenarios"],
        ["Search", "Proofs", "Allocators"],
        ["Proofs/Splits"],
        ["Proofs/Perspective"],
        ["Proofs/Rounds"],
        ["Search/Chains", "Search/Genetic", "Search/Tabu"],
        ["Search/Memetic"],
        ["Options", "Runs/Results"],
        ["Runs/Teams"],
        ["Runs/Building"],
        ["Runs"],
        ["Backtests", "Orders"],
        ["Validation"],
        ["Experiments"],
        ["Frontiers"],
    ];

    [Fact]
    public void Every_folder_of_core_is_in_a_layer() =>
        Assert.Equal(
            Layers.SelectMany(layer => layer).Order(),
            SourceFile.OfCore().Select(file => file.Folder).Distinct().Order());

    [Fact]
    public void Each_folder_uses_only_the_layers_below_it()
    {
        var breaches = Breaches(SourceFile.OfCore());
        Assert.True(breaches.Count == 0, string.Join('\n', breaches));
    }

    [Theory]
    [InlineData("using ActorPortfolio.Search;", "Problem problem;")]
    [InlineData("", "Search.Problem problem;")]
    [InlineData("", "ActorPortfolio.Search.Problem problem;")]
    [InlineData("", "OptimizeOptions options;")]
    [InlineData("using ActorPortfolio.Limits;", "int[] assets = [.. HeldWeights.Of()];")]
    public void A_use_of_a_higher_layer_is_caught(string import, string member)
    {
        var text = $"{import}\nnamespace ActorPortfolio.Modeling;\ninternal class Planted {{ {member} }}";
        var breaches = Breaches([.. SourceFile.OfCore(), new SourceFile("Modeling/Planted.cs", text)]);
        Assert.Contains(breaches, breach => breach.StartsWith("Modeling/Planted.cs", StringComparison.Ordinal));
    }

    private static int LayerOf(SourceFile file) => Array.FindIndex(Layers, layer => layer.Contains(file.Folder));

    private static List<string> Breaches(SourceFile[] files) =>
    [
        .. from user in files
           from used in files
           where user.Folder != used.Folder && LayerOf(used) >= LayerOf(user) && user.Uses(used)
           select $"{user.Path} uses {used.Path}",
    ];
}
