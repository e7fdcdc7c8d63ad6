using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>
/// Reads the frames of the to-host ring, and gives their content to a receiver. It trusts nothing
/// in the memory. One thread uses it at a time.
/// </summary>
internal sealed class FrameReader(SharedRegion region, IMessageReceiver receiver, int maxBatchBytes)
{
    private const int SmallBatchBytes = 4 << 10;
    private const int KeptBatchBytes = 2 * BatchSize.TargetBytes;

    private readonly Ring _ring = region.ToHost;
    private readonly byte[] _header = new byte[FrameHeader.Bytes];

    /// <summary>The client's count, as it was last read.</summary>
    private uint _written;
    private uint _read;
    private uint _published;
    private bool _inBlob;

    /// <summary>How many bytes of the current frame have yet to be read.</summary>
    private ulong _missing;

    /// <summary>A private copy of the current batch, which grows as its bytes arrive.</summary>
    private byte[] _batch = new byte[SmallBatchBytes];
    private int _batchBytes;

    /// <summary>Whether the client has written since the last read. Any thread may ask.</summary>
    public bool HasInput => region.Load(Word.ToHostWritten) != _written;

    /// <summary>Whether a frame has begun and has not ended.</summary>
    public bool IsInFrame => _missing != 0;

    /// <summary>
    /// Reads all that had been written when it was called. Returns true if the client must be rung,
    /// because it waits for room.
    /// </summary>
    public bool Read()
    {
        _written = region.Load(Word.ToHostWritten);
        if (_written - _read > _ring.Size)
        {
            throw StatusException.Violation("The count of bytes written is outside the ring.");
        }

        var before = _read;
        while (_written - _read >= (IsInFrame ? 1 : FrameHeader.Bytes))
        {
            if (IsInFrame)
            {
                ReadContent();
            }
            else
            {
                ReadHeader();
            }

            if (_read - _published >= _ring.StepBytes || _read == _written)
            {
                Publish();
            }
        }

        Publish();
        return _read != before && region.Take(Word.ClientAwaitsRoom) != 0;
    }

    private void Publish()
    {
        if (_published != _read)
        {
            _published = _read;
            region.Swap(Word.ToHostRead, _read);
        }
    }

    private void ReadHeader()
    {
        _ring.Read(_read, _header);
        _read += FrameHeader.Bytes;
        var (kind, size) = FrameHeader.Parse(_header);
        if (kind is not (FrameKind.Batch or FrameKind.Blob) || size == 0)
        {
            throw StatusException.Violation("A frame is empty, or of no kind that the host knows.");
        }

        if (kind == FrameKind.Batch && size > (ulong)maxBatchBytes)
        {
            throw StatusException.Violation($"A batch is larger than {maxBatchBytes} bytes.");
        }

        _missing = size;
        _inBlob = kind == FrameKind.Blob;
        if (_inBlob)
        {
            receiver.BeginBlob(size);
        }
    }

    /// <summary>Reads the next part of the current frame, of one step at most.</summary>
    private void ReadContent()
    {
        var ready = Math.Min(_missing, _written - _read);
        var part = _ring.At(_read, (int)Math.Min(ready, (ulong)_ring.StepBytes));
        if (_inBlob)
        {
            receiver.ContinueBlob(part);
        }
        else
        {
            Append(part);
        }

        _read += (uint)part.Length;
        _missing -= (ulong)part.Length;
        if (!_inBlob && _missing == 0)
        {
            DeliverBatch();
        }
    }

    private void Append(ReadOnlySpan<byte> part)
    {
        var needed = _batchBytes + part.Length;
        if (needed > _batch.Length)
        {
            var whole = _batchBytes + (long)_missing;
            var limit = Math.Max(whole, KeptBatchBytes);
            Array.Resize(ref _batch, (int)Math.Min(2L * needed, limit));
        }

        part.CopyTo(_batch.AsSpan(_batchBytes));
        _batchBytes = needed;
    }

    private void DeliverBatch()
    {
        var content = new ReadOnlySpan<byte>(_batch, 0, _batchBytes);
        _batchBytes = 0;
        if (_batch.Length > KeptBatchBytes)
        {
            _batch = new byte[SmallBatchBytes];
        }

        var messages = AttachRequest.Parser.ParseFrom(content).Messages;
        for (var i = 0; i < messages.Count; i++)
        {
            receiver.Receive(messages[i]);
        }
    }
}
