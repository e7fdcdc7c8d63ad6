using Google.Protobuf;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Session;
using Outrigger.V1;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// Connects the RPCs of host.proto to the engine's handler. Generated service code is not used, so
/// that chunks and event items can bypass protobuf's message objects.
/// </summary>
internal sealed class HostMethods : IServiceMethodProvider<RpcHandler>
{
    public const string ServiceName = "outrigger.v1.Host";

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<RpcHandler> context)
    {
        var requests = new Marshaller<RequestBatch>(
            (_, _) => throw new NotSupportedException(),
            source => RequestBatch.Read(source.PayloadAsReadOnlySequence())
        );
        var items = new Marshaller<ItemBatch>(Write, _ => throw new NotSupportedException());
        context.AddUnaryMethod(
            Method(
                MethodType.Unary,
                "Describe",
                MarshallerFor(DescribeRequest.Parser),
                MarshallerFor(DescribeResponse.Parser)
            ),
            [],
            (handler, _, _) => Describe(handler)
        );
        context.AddDuplexStreamingMethod(
            Method(
                MethodType.DuplexStreaming,
                "Attach",
                requests,
                MarshallerFor(AttachResponse.Parser)
            ),
            [],
            (handler, input, output, call) =>
                ReportStatus(handler.Attach(new KestrelCarrier(input, output, call)))
        );
        context.AddServerStreamingMethod(
            Method(
                MethodType.ServerStreaming,
                "Subscribe",
                MarshallerFor(SubscribeRequest.Parser),
                items
            ),
            [],
            (handler, request, output, call) =>
                ReportStatus(handler.Subscribe(request, output.WriteAsync, call.CancellationToken))
        );
    }

    private static async Task<DescribeResponse> Describe(RpcHandler handler)
    {
        var response = handler.Describe();
        await ReportStatus(response);
        return await response;
    }

    /// <summary>Turns the status with which the engine ends an RPC into gRPC's exception.</summary>
    private static async Task ReportStatus(Task rpc)
    {
        try
        {
            await rpc;
        }
        catch (StatusException error)
        {
            throw new RpcException(new Status((StatusCode)error.Status, error.Message));
        }
    }

    private static Method<TIn, TOut> Method<TIn, TOut>(
        MethodType type,
        string name,
        Marshaller<TIn> input,
        Marshaller<TOut> output
    ) => new(type, ServiceName, name, input, output);

    /// <summary>
    /// Makes a marshaller that reads and writes gRPC's buffers without a copy in between.
    /// </summary>
    private static Marshaller<T> MarshallerFor<T>(MessageParser<T> parser)
        where T : IMessage<T> =>
        new(
            (message, target) =>
            {
                target.SetPayloadLength(message.CalculateSize());
                message.WriteTo(target.GetBufferWriter());
                target.Complete();
            },
            source => parser.ParseFrom(source.PayloadAsReadOnlySequence())
        );

    private static void Write(ItemBatch batch, SerializationContext target)
    {
        target.SetPayloadLength(batch.Size);
        batch.WriteTo(target.GetBufferWriter());
        target.Complete();
    }
}
