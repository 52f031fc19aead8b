using System.Text;
using ActorPortfolio.Data.Series;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Tests;

/// <summary>Reads text and bytes as if they were the file prices.csv.</summary>
internal static class Reading
{
    public static MarketData Read(string text, MarketOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static MarketData Read(byte[] bytes, MarketOptions? options = null)
    {
        using var file = InputFile.Of("prices.csv", "prices", new MemoryStream(bytes));
        return new MarketReader("prices.csv", options ?? new MarketOptions(), new Notes()).Add(file).ToData();
    }

    /// <summary>Reads a table that is written on one line, with a space and a slash between rows.</summary>
    public static MarketData ReadRows(string rows, MarketOptions? options = null) =>
        Read(rows.Replace(" / ", "\n", StringComparison.Ordinal), options);

    public static string Fixture(string name) => Path.Combine(Repository.Root, "tests", "ActorPortfolio.Data.Tests", "Fixtures", name);

    /// <summary>Asserts a refusal whose message holds each of the fragments, which are separated by bars.</summary>
    public static void AssertRefused(string fragments, Func<object> read) =>
        AssertSays(fragments, Assert.Throws<InputException>(read).Message);

    public static void AssertSays(string fragments, string message) =>
        Assert.True(fragments.Split('|').All(part => message.Contains(part, StringComparison.Ordinal)), message);

    public static void AssertSame(MarketData expected, MarketData actual)
    {
        Assert.Equal(expected.Assets.Order(), actual.Assets.Order(StringComparer.OrdinalIgnoreCase), StringComparer.OrdinalIgnoreCase);
        Assert.Equal(expected.Dates, actual.Dates);
        for (var asset = 0; asset < expected.Assets.Length; asset++)
        {
            var twin = Array.FindIndex(actual.Assets, name => name.Equals(expected.Assets[asset], StringComparison.OrdinalIgnoreCase));
            Assert.Equal(expected.Column(asset).ToArray(), actual.Column(twin).ToArray());
        }
    }
}
