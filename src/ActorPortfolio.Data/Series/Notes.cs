using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Series;

/// <summary>The reader's warnings. The same remark on many files becomes one sentence that lists them.</summary>
internal sealed class Notes
{
    private readonly List<Note> notes = [];

    public void Add(string before, string item, string after = ".")
    {
        if (notes.Find(note => note.Before == before && note.After == after) is not { } note)
        {
            notes.Add(note = new Note(before, after, []));
        }

        if (note.Seen.Add(item))
        {
            note.Items.Add(item);
        }
    }

    public string[] ToArray() => [.. notes.ConvertAll(note => note.Before + Phrases.Listed(note.Items) + note.After)];

    private sealed record Note(string Before, string After, List<string> Items)
    {
        public HashSet<string> Seen { get; } = new(StringComparer.Ordinal);
    }
}
