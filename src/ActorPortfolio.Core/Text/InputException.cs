namespace ActorPortfolio;

/// <summary>
/// Bad data, bad options or limits that no portfolio meets. The message names the cause and the cure.
/// </summary>
public class InputException : Exception
{
    /// <summary>Creates the error from a message written for the user.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
