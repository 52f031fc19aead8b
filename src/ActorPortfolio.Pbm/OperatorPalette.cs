using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cluster.Clients;
using Akka.Actor;
using Petabridge.Cmd;
using Petabridge.Cmd.Host;

namespace ActorPortfolio.Pbm;

/// <summary>Serves one palette of <see cref="OperatorCommands"/> to pbm. A command's argument becomes a switch, such as <c>--id</c>.</summary>
internal sealed class OperatorPalette(string name, OperatorCommand[] commands, Func<RemoteCluster> connect) : CommandPaletteHandler(Define(name, commands))
{
    public override Props HandlerProps => Props.Create(() => new Handler(name, commands, connect));

    private static CommandPalette Define(string name, OperatorCommand[] commands) => new(name, commands.Select(Define).ToArray());

    private static CommandDefinition Define(OperatorCommand command)
    {
        var definition = new CommandDefinitionBuilder().WithName(command.Name).WithDescription(command.Help);
        if (command.Argument is { } argument)
        {
            var word = argument.Name.ToLowerInvariant();
            definition = definition.WithArgument(builder => builder.WithName(word).WithDescription(argument.Help).WithSwitch("--" + word).IsMandatory(true));
        }

        return definition.Build();
    }

    internal sealed class Handler : CommandHandlerActor
    {
        public Handler(string name, OperatorCommand[] commands, Func<RemoteCluster> connect)
            : base(Define(name, commands))
        {
            foreach (var command in commands)
            {
                Process(command.Name, typed => _ = ServeAsync(command, typed.Arguments.Select(argument => argument.Item2).FirstOrDefault() ?? "", connect(), Sender));
            }
        }

        private static async Task ServeAsync(OperatorCommand command, string argument, RemoteCluster cluster, IActorRef client)
        {
            try
            {
                await using (cluster)
                {
                    var console = new TextConsole(text => client.Tell(new CommandResponse(text, final: false)));
                    await Task.Run(() => command.Run(new OperatorCall(cluster, argument, console)));
                }

                client.Tell(CommandResponse.Empty);
            }
            catch (Exception error)
            {
                client.Tell(new ErroredCommandResponse(error.Message));
            }
        }
    }
}
