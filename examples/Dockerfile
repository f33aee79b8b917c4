FROM debian:12
RUN echo -e "umask 027" >> /etc/profile
