# A vendor would ship only Scale.dll and Scale.h. This builds the DLL with MinGW, for 32-bit Windows.
Scale.dll: Scale.c Scale.h
	i686-w64-mingw32-gcc -shared -O2 -static-libgcc -DSCALE_EXPORTS -o $@ Scale.c
