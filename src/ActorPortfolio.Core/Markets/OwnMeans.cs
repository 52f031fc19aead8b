using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Checks the expected returns of <c>--means</c>, and puts them in a market's order.</summary>
internal static class OwnMeans
{
    /// <summary>One asset may be expected to double in a year, but hardly half of them.</summary>
    /// <param name="source">What the message calls them.</param>
    /// <param name="means">Those that were given as bare numbers.</param>
    /// <param name="cure">The sentence that ends the message.</param>
    public static void RefusePercentages(string source, IEnumerable<KeyValuePair<string, double>> means, string cure)
    {
        var given = means.Where(mean => mean.Value != 0).ToList();
        var large = given.FindAll(mean => Math.Abs(mean.Value) > 1);
        if (large is [var (name, value), ..] && large.Count * 2 >= given.Count)
        {
            throw new InputException(
                $"The returns of {source} look like percentages: {Figure(value)} for {name} would be "
                + $"{Percent.Of(value)} a year. {cure}");
        }
    }

    /// <exception cref="InputException">An asset has no return, two, or an impossible one.</exception>
    public static double[] Of(
        IReadOnlyList<KeyValuePair<string, double>> given, string[] assets, MarketData data, List<string> warnings)
    {
        var places = OwnInputs.Places("--means", NamesOf(given), assets, data, warnings);
        var means = Array.ConvertAll(places, place => given[place].Value);
        string[] large = [.. assets.Where((_, asset) => Math.Abs(means[asset]) > 1)];
        if (large.Length > 0)
        {
            warnings.Add(
                $"--means expects {Listed(large)} to gain or lose more than 100% a year. "
                + "If percentages were meant, write them as fractions, such as 0.07 for 7%.");
        }

        return means;
    }

    /// <exception cref="InputException">A name is repeated, or a value is impossible.</exception>
    public static string[] NamesOf(IReadOnlyList<KeyValuePair<string, double>> given)
    {
        foreach (var (name, value) in given)
        {
            var isReal = Math.Abs(value) < SizeLimits.LargestMoment;
            if (!isReal)
            {
                throw new InputException($"--means gives {name} the return {Figure(value)}. Correct it.");
            }
        }

        string[] names = [.. given.Select(mean => mean.Key)];
        SizeLimits.CheckNames("--means", names);
        return names;
    }
}
