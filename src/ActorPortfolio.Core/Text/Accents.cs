using System.Text;

namespace ActorPortfolio.Text;

/// <summary>
/// Joins Latin letters to the accents that macOS writes after them. <see cref="string.Normalize()"/> would need the
/// machine's locale data, which differs between nodes or is absent.
/// </summary>
internal static class Accents
{
    private static readonly (char Mark, string Bare, string Joined)[] Letters =
    [
        ('\u0300', "AEIOU", "ÀÈÌÒÙ"),
        ('\u0301', "ACEINOSUYZ", "ÁĆÉÍŃÓŚÚÝŹ"),
        ('\u0302', "AEIOU", "ÂÊÎÔÛ"),
        ('\u0303', "ANO", "ÃÑÕ"),
        ('\u0308', "AEIOU", "ÄËÏÖÜ"),
        ('\u030a', "AU", "ÅŮ"),
        ('\u030c', "CDENRSTZ", "ČĎĚŇŘŠŤŽ"),
        ('\u0327', "CS", "ÇŞ"),
    ];

    /// <summary>For comparing without regard to case: each joined letter is a capital.</summary>
    public static string Joined(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        foreach (var (mark, bare, joined) in Letters)
        {
            for (var letter = 0; letter < bare.Length && text.Contains(mark, StringComparison.Ordinal); letter++)
            {
                text = text.Replace($"{bare[letter]}{mark}", $"{joined[letter]}", StringComparison.OrdinalIgnoreCase);
            }
        }

        return text;
    }
}
