libpricer.so: pricer.c pricer.h
	$(CC) -shared -fPIC -O2 -o $@ pricer.c -lm
