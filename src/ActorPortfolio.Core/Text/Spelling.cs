namespace ActorPortfolio.Text;

/// <summary>Finds the word that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>" Did you mean 'x'?", ready to append to a message, or nothing when no choice is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> choices) =>
        Nearest(typed, choices) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    public static string? Nearest(string typed, IEnumerable<string> choices)
    {
        var (nearest, least) = ((string?)null, Math.Max(2, typed.Length / 3) + 1);
        foreach (var choice in choices)
        {
            var distance = Distance(typed, choice, least);
            if (distance < least && distance < choice.Length)
            {
                (nearest, least) = (choice, distance);
            }
        }

        return nearest;
    }

    // A word cut short is near, however much is missing. Distances beyond the limit are not worked out.
    private static int Distance(string typed, string choice, int limit)
    {
        if (typed.Length >= 3 && choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
        {
            return Math.Min(2, choice.Length - typed.Length);
        }

        var isFar = Math.Abs(choice.Length - typed.Length) >= limit;
        return isFar ? limit : EditDistance(typed.ToUpperInvariant(), choice.ToUpperInvariant());
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int EditDistance(string a, string b)
    {
        var twoBack = new int[b.Length + 1];
        var previous = Enumerable.Range(0, b.Length + 1).ToArray();
        var current = new int[b.Length + 1];
        for (var i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var substituted = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, substituted);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, previous, current) = (previous, current, twoBack);
        }

        return previous[b.Length];
    }
}
