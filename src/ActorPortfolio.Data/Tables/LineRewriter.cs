namespace ActorPortfolio.Data.Tables;

/// <summary>A text with each of its lines passed through a function.</summary>
internal sealed class LineRewriter(TextReader text, Func<string, string> rewrite) : TextReader
{
    private string line = "";
    private int position;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length)
        {
            if (position == line.Length)
            {
                if (text.ReadLine() is not { } next)
                {
                    break;
                }

                (line, position) = (rewrite(next) + "\n", 0);
            }

            var count = Math.Min(buffer.Length - written, line.Length - position);
            line.AsSpan(position, count).CopyTo(buffer[written..]);
            (written, position) = (written + count, position + count);
        }

        return written;
    }
}
