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
            var distance = typed.Length >= 3 && choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase) ? Math.Min(2, choice.Length - typed.Length)
                : Math.Abs(choice.Length - typed.Length) >= least ? least
                : EditDistance(typed.ToUpperInvariant(), choice.ToUpperInvariant());
            if (distance < least && distance < choice.Length)
            {
                (nearest, least) = (choice, distance);
            }
        }

        return nearest;
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int EditDistance(string a, string b)
    {
        int[] twoBack = new int[b.Length + 1], previous = [.. Enumerable.Range(0, b.Length + 1)], current = new int[b.Length + 1];
        for (var i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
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
