using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace ActorPortfolio.Core.Tests.PinnedBits;

/// <summary>
/// Holds every algorithm to the bits that this search version gave when it was made. Nodes of one version trust each
/// other's runs, so a change of any bit must raise <see cref="ProductVersion.Search"/>.
/// </summary>
public class PinnedBitsTests
{
    private const string PinVariable = "ACTORPORTFOLIO_PIN_BITS";
    private const string Separator = " => ";

    private static readonly string PinFile = Path.Combine(
        Repository.Root,
        "tests/ActorPortfolio.Core.Tests/PinnedBits",
        Invariant($"search-{ProductVersion.Search}.txt"));

    public static TheoryData<string> Problems => [.. PinnedProblems.All];

    [Theory]
    [MemberData(nameof(Problems))]
    public void A_seed_gives_the_bits_of_this_search_version(string problem)
    {
        var bits = Describe(PinnedProblems.Solve(problem));
        var mayPin = Environment.GetEnvironmentVariable(PinVariable) == "1";
        if (mayPin && Pinned(problem) is null)
        {
            // A pin is only ever added, so that changed bits cannot pass under an old version.
            File.AppendAllText(PinFile, problem + Separator + bits + "\n");
        }

        var pinned = Pinned(problem);
        Assert.True(pinned is not null, $"Nothing is pinned for this problem. Run the test once with {PinVariable}=1.");
        Assert.True(pinned == bits, $"The bits changed, so raise ProductVersion.Search.\nwas {pinned}\nnow {bits}");
    }

    private static string? Pinned(string problem)
    {
        var lines = File.Exists(PinFile) ? File.ReadAllLines(PinFile) : [];
        var line = Array.Find(lines, line => line.StartsWith(problem + Separator, StringComparison.Ordinal));
        return line?[(problem.Length + Separator.Length)..];
    }

    private static string Describe(OptimizeResult result)
    {
        var rest = new StringBuilder()
            .AppendJoin(';', result.Holdings.Select(held => Invariant($"{held.Asset} {held.Weight} {held.RiskShare}")))
            .AppendJoin(';', result.Parameters.Select(used => Invariant($"{used.Key} {used.Value}")))
            .AppendJoin(';', result.Convergence.Select(point => Invariant($"{point.Evaluations} {point.Value}")))
            .Append(Invariant($"{result.Bound} {result.Risk} {result.ExpectedReturn} {result.Epochs}"));
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(rest.ToString())));
        return Invariant($"value {result.Value}, {result.Evaluations} evaluations, {hash[..16]}");
    }
}
