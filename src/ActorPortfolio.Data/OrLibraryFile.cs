using System.Globalization;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data;

/// <summary>
/// The <c>port</c> files of Beasley's OR-Library: the number of assets, each one's mean and standard deviation, then
/// <c>i j correlation</c> for every pair.
/// </summary>
internal static class OrLibraryFile
{
    private static readonly char[] Blanks = [' ', '\t', ',', ';'];

    /// <summary>Whether a text starts with a lone whole number, and then a line of two numbers.</summary>
    public static bool Matches(string start)
    {
        var lines = new Lines(new StringReader(start));
        return lines.Next() is [var count] && long.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out _)
            && lines.Next() is [var mean, var risk] && TryNumber(mean, out _) && TryNumber(risk, out _) && (mean + risk).Contains('.', StringComparison.Ordinal);
    }

    public static MarketData Read(TextReader text, string source)
    {
        var lines = new Lines(text);
        var declared = long.Parse(lines.Next()![0], CultureInfo.InvariantCulture);
        SizeLimits.CheckSize(source, declared, declared + 1);
        var count = declared > 0 ? (int)declared : throw Refused("the number of assets is 0");
        var (names, means, risks) = (new string[count], new double[count], new double[count]);
        for (var asset = 0; asset < count; asset++)
        {
            names[asset] = (asset + 1).ToString(CultureInfo.InvariantCulture);
            if (lines.Next() is not [var mean, var risk] || !TryNumber(mean, out means[asset]) || !TryNumber(risk, out risks[asset]) || risks[asset] < 1e-15)
            {
                throw Refused($"expected the mean and a standard deviation above 0 for asset {names[asset]} of {Whole(count)}");
            }
        }

        // Rows are allocated as they are met, so a short file cannot claim the memory of a large one.
        var correlations = new double[count][];
        while (lines.Next() is { } words)
        {
            if (words.Length != 3 || !TryAsset(words[0], out var i) || !TryAsset(words[1], out var j) || !TryNumber(words[2], out var correlation))
            {
                throw Refused($"expected two asset numbers from 1 to {Whole(count)} and their correlation");
            }

            (i, j) = (Math.Min(i, j), Math.Max(i, j));
            if (Math.Abs(correlation) > 1 || (i == j && correlation != 1))
            {
                throw Refused($"{Figure(correlation)} cannot be the correlation of assets {names[i]} and {names[j]}");
            }

            ref var known = ref (correlations[i] ??= Unknown(count - i))[j - i];
            known = double.IsNaN(known) || known == correlation ? correlation : throw Refused($"assets {names[i]} and {names[j]} already have another correlation");
        }

        return new MarketData(source, SeriesKind.Moments, names, null, Columns(means, risks, correlations, source), []);

        bool TryAsset(string word, out int asset) => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out asset) && --asset >= 0 && asset < count;

        InputException Refused(string fault) => new($"{source}, line {lines.Number}: {fault}. Correct this OR-Library file, or download it again.");
    }

    private static double[] Columns(double[] means, double[] risks, double[]?[] correlations, string source)
    {
        var count = means.Length;
        for (var i = 0; i < count; i++)
        {
            for (var j = i + 1; j < count; j++)
            {
                if (correlations[i] is not { } row || double.IsNaN(row[j - i]))
                {
                    throw new InputException($"{source} lacks the correlation of assets {i + 1} and {j + 1}. This OR-Library file may be cut short; download it again.");
                }
            }
        }

        var values = new double[count * (count + 1)];
        for (var i = 0; i < count; i++)
        {
            values[i * (count + 1)] = means[i];
            for (var j = i; j < count; j++)
            {
                values[(i * (count + 1)) + 1 + j] = values[(j * (count + 1)) + 1 + i] = (i == j ? 1 : correlations[i]![j - i]) * risks[i] * risks[j];
            }
        }

        return values;
    }

    private static double[] Unknown(int length)
    {
        var row = new double[length];
        Array.Fill(row, double.NaN);
        return row;
    }

    private static bool TryNumber(string word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && Math.Abs(value) < 1e15;

    private sealed class Lines(TextReader text)
    {
        public int Number { get; private set; }

        /// <summary>The words of the next line that has any.</summary>
        public string[]? Next()
        {
            while (text.ReadLine() is { } line)
            {
                Number++;
                if (line.TrimEnd('\u001a').Split(Blanks, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is { Length: > 0 } words)
                {
                    return words;
                }
            }

            return null;
        }
    }
}
