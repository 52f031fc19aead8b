namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>A request is refused with another status than the 400 of an <see cref="InputException"/>.</summary>
internal sealed class HttpRefusal(int status, string message) : Exception(message)
{
    public int Status => status;
}
